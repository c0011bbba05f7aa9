import { Result } from "effect"
import { Expr, Solve, Tree } from "effect-expr"
import { expect, test } from "vitest"
import { rows, withCorpus } from "../support/corpus.ts"
import { expectClose, isClose, ok, parse, valueAt } from "../support/helpers.ts"
import { sampled } from "../support/size.ts"
import { faultIn } from "./check.ts"

/** The values of the roots; of those that repeat, from 0 to 2π. */
const valuesOf = (solutions: Solve.Solutions): Array<number> => {
  if (solutions._tag === "Region") return [NaN]
  const values = solutions.roots.map((root) => valueAt(root))
  if (solutions._tag === "Finite") return values
  const period = valueAt(solutions.period)
  return Array.from({ length: Math.ceil((2 * Math.PI) / period) }, (_, k) => values.map((value) => value + k * period))
    .flat()
    .filter((value) => value < 2 * Math.PI - 1e-9)
}

withCorpus("the corpus", () => {
  test("every equation gives its roots, also under the strict limits", () => {
    for (const { formula, roots, variable } of sampled(rows("equations"), 5)) {
      const values = valuesOf(ok(Solve.exact(parse(formula), variable, { limits: Expr.strictLimits })))
      expect(values, formula).toHaveLength(roots.length)
      for (const [i, value] of values.entries()) expectClose(value, roots[i], 1e-8)
    }
  })

  test("every inequality gives its region", () => {
    for (const { formula, roots, variable } of sampled(rows("inequalities"), 3)) {
      const [expr, solutions] = [parse(formula), ok(Solve.exact(parse(formula), variable))]
      expect(faultIn(expr, variable, solutions), formula).toBeUndefined()
      const region = solutions._tag === "Region" ? solutions.condition : Expr.num(-1)
      for (const point of [0.123, ...roots.flatMap((root) => [root - 1e-6, root + 1e-6])]) {
        expect(valueAt(region, { [variable]: point }), formula).toBe(valueAt(expr, { [variable]: point }))
      }
    }
  })

  test("every system gives its value", () => {
    for (const { formulas, value, variable } of sampled(rows("systems"), 3)) {
      const equations = formulas.map((formula) => parse(formula))
      const solutions = ok(Solve.system(equations, [...new Set(equations.flatMap(Tree.variables))]))
      expect(solutions.map((solution) => valueAt(solution[variable]))).toEqual([value])
    }
  })

  test("a variable that occurs once in a formula of physics comes out, unless it divides an angle", () => {
    for (const { formula, point, value } of sampled(rows("physics"), 15)) {
      const [expr, env] = [parse(formula), { ...point, result: value }]
      const names = [...Tree.leaves(expr)].flatMap((leaf) => (Expr.isVar(leaf) ? leaf.name : []))
      for (const name of names.filter((each) => names.indexOf(each) === names.lastIndexOf(each))) {
        const result = Solve.exact(Expr.call("eq", [Expr.variable("result"), expr]), name)
        // Its values would be a number over `angle + k π`, which no kind of answer can hold.
        if (Result.isFailure(result) && dividesAnAngle(expr, name)) continue
        const solutions = ok(result)
        if (solutions._tag === "Region") throw new Error(`${formula} gives no roots for ${name}`)
        const period = solutions._tag === "Periodic" ? valueAt(solutions.period, env) : undefined
        const offsets = solutions.roots.map((root) => valueAt(root, env) - point[name])
        const isPlanted = (offset: number) =>
          isClose(offset, period ? period * Math.round(offset / period) : 0, 0, 1e-6)
        expect(solutions.conditions.filter((condition) => valueAt(condition, env) !== 1).map(String)).toEqual([])
        expect(offsets.some(isPlanted), `${name} in ${formula}`).toBe(true)
      }
    }
  })
})

const dividesAnAngle = (expr: Expr.Expr, name: string): boolean =>
  [...Tree.preorder(expr)]
    .filter((node) => Expr.isCall(node) && ["sin", "cos"].includes(node.name))
    .some((call) =>
      [...Tree.preorder(call)].some((node) => Expr.isDiv(node) && Tree.variables(node.right).includes(name))
    )
