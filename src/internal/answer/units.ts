/** The unit after a number, or the currency before it. */
import { firstTextCommand, withoutTextCommands } from "./markup.ts"
import type { Piece } from "./piece.ts"

/** Each unit, and its other spellings in the singular. */
const SPELLINGS: ReadonlyArray<string> = [
  "° degree deg|% percent|$ dollar usd|€ euro|£|cent|rad radian|unit",
  "mm millimeter millimetre|cm centimeter centimetre|m meter metre|km kilometer kilometre|in inch inche|ft foot feet|yd yard|mi mile",
  "mg milligram|g gram|kg kilogram|oz ounce|lb pound|ml milliliter millilitre|l liter litre|gal gallon",
  "s second sec|min minute|h hour hr|day|week|month|year|mph"
].flatMap((line) => line.split("|"))

const knownUnit = (word: string): string | undefined => {
  const lower = word.toLowerCase()
  // A short symbol has no plural, and `ms` is not `m`.
  const singular = lower.length > 2 ? lower.replace(/s$/, "") : lower
  // The letter case of a short symbol counts, as in Mm and mm.
  if (word.length <= 2 && word !== lower && !/^m?L$/.test(word)) return undefined
  return SPELLINGS.find((line) => line.split(" ").some((each) => each === lower || each === singular))?.split(" ")[0]
}

/** One spelling for a unit: `square inches` and `in^2` are the same. */
const normalized = (written: string): string =>
  withoutTextCommands(written)
    .replace(/[{}\\]|\.(?!\d)/g, "")
    .replace(/\s*\^\s*|(?=[²³])/g, "^")
    .replace(/[²³]/g, (power) => (power === "²" ? "2" : "3"))
    .replace(
      /\b(square|sq|cubic) (\p{L}+)/giu,
      (_, power: string, unit: string) => `${unit}^${power[0].toLowerCase() === "c" ? 3 : 2}`
    )
    .replace(/\s*\/\s*| per /g, "/")
    .replace(/\p{L}+/gu, (word) => knownUnit(word) ?? (word.length > 3 ? word.toLowerCase().replace(/s$/, "") : word))
    .trim()

/** Whether a unit is made of those in the table. Another word after a number, such as "million", may change its value. */
export const isKnownUnit = (unit: string): boolean =>
  unit.split("/").every((part) => knownUnit(part.replace(/\^\d$/, "")) !== undefined)

/** What a number before a unit may be made of. */
const NUMBER = /^(?:[-+\d\s.(){}/^]|\\[dt]?frac|\\sqrt|\\pi|π|\\cdot|\\times|\bsqrt|\bpi\b)+$/

/** A number and its unit, if a piece is that. `expected` is the unit of the key, which lets even `5m` be five metres. */
export const withUnit = (
  piece: Piece,
  expected: string | undefined
): { readonly value: Piece; readonly unit: string } | undefined => {
  const { text } = piece
  const currency = /^(-?)\s*(\\\$|€|£)/.exec(text)
  if (currency !== null) return { value: piece.replace(/\\\$|€|£/g, "").slice(0), unit: normalized(currency[2]) }
  const command = firstTextCommand(text)
  const start =
    command > 0
      ? command
      : text.search(/(?:°|\\?%)[\sCF]*$|(?<=[\d\s})])(?!pi\b)\p{L}[\p{L} /]*(?:\^\s*\{?[23]\}?|[²³])?$/u)
  if (start <= 0) return undefined
  // The degree sign may stand before the letter of its scale.
  const from = text.slice(0, start).trimEnd().endsWith("°") ? text.lastIndexOf("°", start) : start
  const [value, unit] = [piece.slice(0, from), normalized(text.slice(from))]
  // The constants e and i may be written upright too.
  if (!NUMBER.test(value.text) || !/^(?!e\b|i\b|pi\b)[\p{L}°%$][\p{L} /°^\d]*$/u.test(unit)) return undefined
  const isPlainUnit = isKnownUnit(unit) && (expected !== undefined || /^\s\p{L}{2}/u.test(text.slice(start - 1)))
  return command > 0 || /^[°%]/.test(unit) || unit === expected || isPlainUnit ? { value, unit } : undefined
}
