/** Encodes an expression in MathJSON's short form, as a fold. */
import * as Result from "effect/Result"
import { sizeOf } from "../../expr/header.ts"
import type { Expr, Num } from "../../expr/model.ts"
import { num } from "../../expr/node.ts"
import { fold, useCounts } from "../../expr/traversal.ts"
import { formatDecimal } from "../../number/rational/decimal.ts"
import type { Language } from "../language.ts"
import { validate } from "../schema/encode.ts"
import { describeValue, invalid, limitMessage, type SchemaResult } from "../schema/errors.ts"
import { decode } from "./decode.ts"
import { COMPARISONS, headOf, isVariable, type Json } from "./operators.ts"

const CONNECTIVES: ReadonlySet<unknown> = new Set(["And", "Or", "Not"])

/** In MathJSON a truth value is not a number, so each is converted where the other is expected. */
const isBoolean = (json: Json): boolean =>
  Array.isArray(json) && (CONNECTIVES.has(json[0]) || COMPARISONS.has(json[0] as string))
const asNumber = (json: Json): Json => (isBoolean(json) ? ["Boole", json] : json)
const asBoolean = (json: Json): Json =>
  isBoolean(json) ? json : json === 1 ? "True" : json === 0 ? "False" : ["NotEqual", json, 0]

/** Compute Engine's `N()` approximates the branch that `Which` takes, but leaves that of `If` exact. */
const choice = (condition: Json, ifTrue: Json, ifFalse: Json): Json => ["Which", condition, ifTrue, "True", ifFalse]

/** A JSON number if its shortest digits are the literal's own, and a string of digits otherwise. */
const literal = ({ exact, value }: Num): Json => {
  const text = formatDecimal(exact)
  return Math.abs(value) <= Number.MAX_SAFE_INTEGER && formatDecimal(num(value).exact) === text ? value : { num: text }
}

/** The standard functions for which MathJSON has no operator with the same meaning and arguments. */
const REWRITTEN: ReadonlyMap<string, (args: ReadonlyArray<Json>) => Json> = new Map(
  Object.entries<(args: ReadonlyArray<Json>) => Json>({
    cbrt: ([x]) => ["Root", x, 3],
    expm1: ([x]) => ["Subtract", ["Exp", x], 1],
    log1p: ([x]) => ["Ln", ["Add", 1, x]],
    log: (args) => [args.length === 1 ? "Ln" : "Log", ...args],
    acot: ([x]) => choice(["Equal", x, 0], ["Divide", "Pi", 2], ["Arctan", ["Divide", 1, x]]),
    hypot: (args) =>
      args.length === 2 ? ["Hypot", ...args] : ["Sqrt", ["Add", ...args.map((x): Json => ["Square", x])]]
  })
)

/** Encodes an expression, unless the result could not be decoded again. */
export const encode = (language: Language, expr: Expr): SchemaResult<Json> =>
  Result.flatMap(validate(language, expr), ({ plan }) => {
    if (sizeOf(expr) > language.limits.nodes) return Result.fail(invalid(limitMessage(language, "nodes")))
    const uses = useCounts(plan)
    const shared = new Set(plan.nodes.filter((_, i) => uses[i] > 1))
    let refusal: string | undefined
    const refuse = (kind: string, name: string): string =>
      (refusal ??= `MathJSON would not read ${describeValue(name)} as the name of this ${kind}. Rename it`)

    /** A chain such as `a + b + c` becomes one array, which grows in place unless another node holds it too. */
    const chained =
      (head: string) =>
      ({ left, right }: Record<"left" | "right", Json>, node: Expr & { readonly left: Expr }): Json => {
        if (node.left._tag !== node._tag) return [head, asNumber(left), asNumber(right)]
        const items = left as [string, ...Array<Json>]
        if (shared.has(node.left)) return [...items, asNumber(right)]
        items.push(asNumber(right))
        return items
      }
    const binary =
      (head: string) =>
      ({ left, right }: Record<"left" | "right", Json>): Json => [head, asNumber(left), asNumber(right)]

    const json = fold<Json>(expr, {
      Num: literal,
      Var: ({ name }) => (isVariable(language, name) ? name : refuse("variable", name)),
      Const: ({ name }) => (name === "pi" ? "Pi" : "ExponentialE"),
      Neg: ({ operand }) => ["Negate", asNumber(operand)],
      Add: chained("Add"),
      Sub: binary("Subtract"),
      Mul: chained("Multiply"),
      Div: binary("Divide"),
      Pow: binary("Power"),
      Call: ({ args, name }) => {
        if (name === "if") return choice(asBoolean(args[0]), asNumber(args[1]), asNumber(args[2]))
        const rewritten = REWRITTEN.get(name)
        if (rewritten !== undefined) return rewritten(args.map(asNumber))
        const head = headOf(language, name) ?? refuse("function", name)
        if (head === "Binomial" && !args.some((arg) => typeof arg === "number" && arg >= 0)) {
          const [n, k] = args.map(asNumber)
          return choice(["Less", k, 0], 0, [head, n, k])
        }
        return [head, ...args.map(CONNECTIVES.has(head) ? asBoolean : asNumber)]
      }
    })
    return refusal === undefined ? Result.map(decode(language, json), () => json) : Result.fail(invalid(refusal))
  })
