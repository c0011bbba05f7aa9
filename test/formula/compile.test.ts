import { fc, test as property } from "@fast-check/vitest"
import { BigDecimal, Option, Result, Schema } from "effect"
import { Formula } from "effect-expr"
import { afterAll, afterEach, expect, test, vi } from "vitest"
import { lower } from "../../src/internal/formula/compile/program.ts"
import { evaluate as evaluateGenerally } from "../../src/internal/formula/evaluate/result.ts"
import { Evaluation } from "../../src/internal/formula/evaluate/evaluation.ts"
import { partsOf } from "../../src/internal/formula/parts.ts"
import { NOW, order, ruleOf, ruleText, type Type } from "../support/shop.ts"
import { order as usual, typed } from "./orders.ts"

afterEach(() => vi.unstubAllGlobals())

/** Ties, the ends of the safe integers, long decimals, other kinds of number, missing values and wrong types. */
const awkward = fc.constantFrom<unknown>(
  2 ** 53,
  2 ** 53 - 1,
  -(2 ** 53) + 1,
  2 ** 31,
  94_906_266,
  94_906_265.5,
  1e15,
  1e21,
  1e-15,
  5e-324,
  -0,
  0.1 + 0.2,
  1 / 3,
  1.005,
  0.999_999_999_999_999,
  123_456_789_012.345,
  NaN,
  Infinity,
  3n,
  2n ** 53n + 1n,
  BigDecimal.make(150n, 2),
  BigDecimal.make(10n ** 20n + 1n, 20),
  BigDecimal.make(5n, -2),
  undefined,
  null,
  Option.none(),
  Option.some(2.5),
  true,
  "1.5",
  "a",
  {},
  [1]
)

const changed = <A extends object>(record: fc.Arbitrary<A>, keys: ReadonlyArray<string>) =>
  fc
    .tuple(record, fc.dictionary(fc.constantFrom(...keys), awkward, { maxKeys: 2 }))
    .map(([valid, changes]) => ({ ...valid, ...changes }))

const awkwardOrder = changed(order, ["price", "qty", "rate", "tip", "member", "name", "xs"]).chain((own) =>
  fc
    .tuple(...own.lines.map((line) => changed(fc.constant(line), ["price", "rebate", "unused", "ignored"])))
    .map((lines) => ({ ...own, lines }))
)

const job = fc.constantFrom<Type>("number", "number", "number", "condition", "text", "date").chain((type) =>
  fc.record({
    type: fc.constant(type),
    text: fc.integer({ min: 1, max: 3 }).chain((depth) => ruleText(type, depth)),
    options: fc.constantFrom<Formula.EvaluateOptions>(
      {},
      {},
      { places: 2 },
      { places: 0, rounding: "half-even" },
      { digits: 3 },
      { places: 0.5 }
    ),
    records: fc.array(fc.oneof(order, awkwardOrder), { minLength: 8, maxLength: 8 })
  })
)

/** With `isExact`, a decimal is shown with its scale. */
const shown = (result: Result.Result<unknown, Formula.FormulaError>, isExact: boolean): unknown =>
  Result.match(result, {
    onSuccess: (value) =>
      BigDecimal.isBigDecimal(value) ? (isExact ? [value.value, value.scale] : Formula.format(value)) : value,
    onFailure: ({ _tag, message, span }) => ({ _tag, message, span })
  })

const isGenerated = (compiled: unknown): boolean => String(compiled).startsWith("(record) => {\nlet run")

const counts = { values: 0, errors: 0 }

property.prop([job], { unbiased: true })(
  "generated code, closures and the general evaluation agree",
  ({ options, records, text, type }) => {
    const [rule, all] = [ruleOf(type, text), { ...options, now: NOW }]
    const compiled = Formula.compile(rule, all)
    // Generated code with a syntax error would fall back to closures, and still give the right results.
    expect(isGenerated(compiled)).toBe(lower(partsOf(rule)) !== undefined)
    for (const record of records) {
      const result = Formula.evaluate(rule, record, all)
      expect(shown(compiled(record), true)).toEqual(shown(result, true))
      expect(shown(result, false)).toEqual(shown(evaluateGenerally(partsOf(rule), record, all), false))
      counts[Result.isSuccess(result) ? "values" : "errors"]++
    }
  }
)

afterAll(() => {
  if (counts.values + counts.errors > 0 && (counts.values < counts.errors || counts.errors === 0))
    throw new Error(`Too few cases: ${JSON.stringify(counts)}`)
})

test.each<[string, number, number, string]>([
  ["price * qty", 94_906_267, 94_906_267, "9007199515875289"],
  ["price + qty + 1", 2 ** 53 - 1, 1, "9007199254740993"],
  ["price / 3 > (price - 1) / 3 ? 1 : 0", 2 ** 53 - 1, 0, "1"],
  ["price / qty == (price - 1) / (qty - 1) ? 1 : 0", 2 ** 40 + 1, 2 ** 40, "0"],
  ["round(price * qty, 2)", 0.335, 3, "1.01"],
  ["price * qty", 0.1 + 0.2, 10, "3.0000000000000004"]
])("%s is exact for %d and %d", (text, price, qty, expected) => {
  const { parseUnsafe } = Formula.language(Schema.Struct({ price: Schema.Number, qty: Schema.Number }))
  expect(Formula.format(Result.getOrThrow(Formula.compile(parseUnsafe(text))({ price, qty })))).toBe(expected)
})

test.each<[string, Formula.EvaluateOptions?]>([
  ['price * qty * (tier == "gold" ? 0.9 : 1)'],
  ["price / qty > 0.5 and (tip ?? 0) < 1 ? 1 : 2"],
  ["round(sum(lines.price * lines.qty) / 7, 2)"],
  ["max(lines.price where lines.qty > 1) - average(lines.qty)"],
  ["price / 7", { places: 2, rounding: "half-even" }]
])("%s needs no general evaluation on short decimals", (text, options) => {
  const rule = typed().number.parseUnsafe(text)
  // The general evaluation is the only one that reads a field through this method.
  const general = vi.spyOn(Evaluation.prototype, "operandsOf")
  const [compiled, evaluated] = [Formula.compile(rule, options)(usual), Formula.evaluate(rule, usual, options)]
  const calls = general.mock.calls.length
  const expected = evaluateGenerally(partsOf(rule), usual, options)
  const callsOfGeneral = general.mock.calls.length
  general.mockRestore()
  expect([calls, callsOfGeneral]).toEqual([0, 1])
  expect([shown(compiled, false), shown(evaluated, false)]).toEqual([shown(expected, false), shown(expected, false)])
})

test("names and texts never reach the source, and a Content-Security-Policy changes no result", () => {
  const name = '"]; throw 1; //\u2028'
  const rule = Formula.language(Schema.Struct({ [name]: Schema.String }), { returns: Schema.Boolean }).parseUnsafe(
    `\`${name}\` == "secret\\"`
  )
  const record = { [name]: "secret\\" }
  const generated = Formula.compile(rule)
  expect(generated(record)).toEqual(Result.succeed(true))
  expect(isGenerated(generated)).toBe(true)
  expect(String(generated)).not.toMatch(/secret|throw/)
  vi.stubGlobal("Function", function refuse() {
    throw new EvalError("Refused by the policy")
  })
  expect(Formula.compile(rule)(record)).toEqual(Result.succeed(true))
})

test("only own properties and getters are read, also once Object.prototype has the key", () => {
  const tipOf = Formula.compile(
    Formula.language(Schema.Struct({ tip: Schema.optional(Schema.Number) }), { returns: Schema.Number }).parseUnsafe(
      "tip ?? 0"
    )
  )
  class WithGetter {
    get tip() {
      return 2
    }
  }
  const records = [
    { tip: 1 },
    new WithGetter(),
    Object.create({ tip: 3 }),
    Object.assign(Object.create(null), { tip: 4 }),
    {}
  ]
  const values = () => records.map((record) => Result.getOrThrow(tipOf(record)))
  expect(values()).toEqual([1, 2, 0, 4, 0])
  Reflect.set(Object.prototype, "tip", 9)
  const polluted = values()
  Reflect.deleteProperty(Object.prototype, "tip")
  expect(polluted).toEqual([1, 2, 0, 4, 0])
})

test("a compiled formula keeps to the limits, and to the checks of its result", () => {
  const Basket = Schema.Struct({ xs: Schema.Array(Schema.Number) })
  const rule = Formula.language(Basket, { returns: Schema.Number.check(Schema.isLessThan(5)) }).parseUnsafe("sum(xs)")
  const tagOf = (count: number) =>
    Result.getOrThrow(Result.flip(Formula.compile(rule, { limits: { work: 100 } })({ xs: Array(count).fill(1) })))._tag
  expect([tagOf(5), tagOf(5000)]).toEqual(["DomainError", "LimitExceeded"])
})

test("comparing long texts counts towards the limit on work", () => {
  const Notes = Schema.Struct({ wanted: Schema.String, notes: Schema.Array(Schema.String) })
  const rule = Formula.language(Notes, { returns: Schema.Number }).parseUnsafe("count(notes where notes == wanted)")
  const wanted = "x".repeat(400_000)
  for (const run of [Formula.compile(rule), (record: typeof Notes.Type) => Formula.evaluate(rule, record)]) {
    expect(run({ wanted, notes: [wanted, "x", `${wanted}y`] })).toEqual(Result.succeed(1))
    expect(run({ wanted, notes: Array(5000).fill(wanted) })).toMatchObject({ failure: { _tag: "LimitExceeded" } })
  }
})
