import { BigDecimal } from "effect"
import { Expr, type Functions } from "effect-expr"

/** An expression in a form that no reader of the library has a part in. */
export type Sketch =
  | readonly ["Num", digits: string, scale: number]
  | readonly ["Var", name: string]
  | readonly ["Const", name: "pi" | "e"]
  | readonly ["Neg", Sketch]
  | readonly ["Add" | "Sub" | "Mul" | "Div" | "Pow", Sketch, Sketch]
  | readonly ["Call", name: string, args: ReadonlyArray<Sketch>]

/** An expression, and what a release wrote for it. */
export interface Sample extends Record<"infix" | "prefix" | "postfix", string> {
  readonly sketch: Sketch
  readonly let?: string | undefined
  readonly latex?: string | undefined
  readonly tree?: unknown
  readonly dag?: unknown
}

export const sketchOf = (expr: Expr.Expr): Sketch => {
  switch (expr._tag) {
    case "Num":
      return ["Num", String(expr.exact.value), expr.exact.scale]
    case "Var":
      return ["Var", expr.name]
    case "Const":
      return ["Const", expr.name]
    case "Neg":
      return ["Neg", sketchOf(expr.operand)]
    case "Call":
      return ["Call", expr.name, expr.args.map(sketchOf)]
    default:
      return [expr._tag, sketchOf(expr.left), sketchOf(expr.right)]
  }
}

/** The expression of a sketch, by the constructors of some release. */
export const build = (sketch: Sketch, make: typeof Expr = Expr): Expr.Expr => {
  const inner = (child: Sketch): Expr.Expr => build(child, make)
  switch (sketch[0]) {
    case "Num":
      return make.num(BigDecimal.make(BigInt(sketch[1]), sketch[2]))
    case "Var":
      return make.variable(sketch[1])
    case "Const":
      return make[sketch[1]]
    case "Neg":
      return make.neg(inner(sketch[1]))
    case "Call":
      return make.call(sketch[1], sketch[2].map(inner))
    default: {
      const binary = { Add: make.add, Sub: make.sub, Mul: make.mul, Div: make.div, Pow: make.pow }
      return binary[sketch[0]](inner(sketch[1]), inner(sketch[2]))
    }
  }
}

/** The table under which the JSON forms take any call. */
export const everyFunction: Functions.Table = {
  get: (name) => ({ name, arity: { min: 0, max: Infinity } }),
  resolve: () => undefined,
  [Symbol.iterator]: () => [].values()
}
