// Stored formulas: the chosen texts, and seeded random combinations of the same syntax.
import { Result } from "effect"
import fc from "fast-check"
import { languageOf, type OptionsName, type SchemaName } from "../../test/released/languages.ts"
import { type FormulaSample, readFormula } from "../../test/released/stored.ts"
import { old } from "./release.ts"
import { TEXTS } from "./texts.ts"

// No `??` follows an aggregate over a list with a missing item: 0.2.0 wrongly takes the fallback there.
const OPERANDS = {
  order:
    'price; qty; cost; points; member; customer.age; tip; (tip ?? 2); (rebate ?? bonus ?? 1); (tier = "gold"); (coupon <> "SALE")',
  lists:
    "n; sum(xs); count(lines); max(lines.amount); (average(xs) ?? 1); sum(gaps ?? 0); min(decimals); (sum(extras) ?? n); count(gaps)",
  names: 'e; in; where; date; length; net price; [net]; a-b; max; sum(items.in); (switch ?? 3); (contains = "x")'
}

/** Each `_` stands for an operand. */
const COMMON = ["_ + _", "_ - _", "_*_", "_ / _", "(_)", "-_", "_^2", "_ > _", "(_ = _)", "(_ <= _)"]
const CALLS = ["IF(_, _, _)", "max(_, _)", "iferror(_, _)", "round(_, 2)", "abs(_)"]
const INFIX = [...COMMON, ...CALLS, "_ ? _ : _", "_ and _", "_ or _", "not _", "2(_)"]
const FORMS: ReadonlyArray<readonly [OptionsName, ReadonlyArray<string>]> = [
  ["infix", [...INFIX, "_ % 3", "let t = _; t * (t - _)"]],
  ["percent", [...INFIX, "_ * 15%", "_ + 5%"]],
  ["tight", [...INFIX, "_ _", "_ / 2 _"]],
  ["spreadsheet", [...COMMON, ...CALLS, "_%", "AND(_,_)", "SUM(_,_)"]]
]

const textOf = (operands: ReadonlyArray<string>, forms: ReadonlyArray<string>, depth: number): fc.Arbitrary<string> => {
  const operand = fc.constantFrom(...operands, "2", "0.5")
  const inner = depth === 1 ? operand : fc.oneof(operand, textOf(operands, forms, depth - 1))
  return fc
    .tuple(fc.constantFrom(...forms), inner, inner, inner)
    .map(([form, ...parts]) => form.replaceAll("_", () => parts.pop() ?? ""))
}

const drawn = (Object.keys(OPERANDS) as Array<keyof typeof OPERANDS>).flatMap((schema, i) =>
  FORMS.map(([options, forms], j) => {
    const { parse } = languageOf(old, schema, options)
    const accepted = textOf(OPERANDS[schema].split("; "), forms, 3).filter(
      (text) => text.length > 20 && text.length < 90 && Result.isSuccess(parse(text))
    )
    return [schema, options, fc.sample(accepted, { seed: 10 * i + j, numRuns: 20, unbiased: true })] as const
  })
)

const chosen = TEXTS.map(([schema, options, texts]) => [schema, options, texts.split(/ ¦ |\n +/)] as const)

const sampleOf = (schema: SchemaName, options: OptionsName, stored: string): FormulaSample =>
  readFormula(old, { schema, options, stored })

export const formulas: ReadonlyArray<FormulaSample> = [...chosen, ...drawn].flatMap(([schema, options, texts]) =>
  texts.map((text) => sampleOf(schema, options, text))
)
