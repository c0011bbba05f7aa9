/** The unit after a number, or the currency before it. */
import { firstTextCommand, withoutTextCommands } from "./markup.ts"
import { schedule, variablesOf } from "../expr/traversal.ts"
import type { Answer } from "./model.ts"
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
    .replace("¢", "cent")
    .replace(/^(?:°|degrees?) ?([CF])(?:elsius|ahrenheit)?$/i, (_, scale: string) => `°${scale.toUpperCase()}`)
    .replace(/\p{L}+/gu, (word) => knownUnit(word) ?? (word.length > 3 ? word.toLowerCase().replace(/s$/, "") : word))
    .trim()

/** Whether a unit is made of those in the table. Another word after a number, such as "million", may change its value. */
export const isKnownUnit = (unit: string): boolean =>
  unit.split("/").every((part) => knownUnit(part.replace(/\^\d$/, "")) !== undefined)

/** Whether two different spellings may be one unit: one is not in the table, or leaves out the scale of a temperature. */
export const mayBeSameUnit = (a: string, b: string): boolean =>
  [a, b].some((unit) => !isKnownUnit(unit) && !/^°[CF]$/.test(unit)) || /^°[CF]?°$|^°°[CF]$/.test(a + b)

/** Whether words after a number change what it says, so that they cannot be left out like a unit. */
export const changesValue = (unit: string): boolean =>
  /\b(?:dozen|hundred|thousand|[a-z]+illion|half|third|fourth|fifth|[a-z]*(?:ten|dred|sand)th|squared|cubed|or|more|less)\b/.test(
    unit
  )

/** What a number before a unit may be made of. */
const NUMBER = /^(?:[-+\d\s.(){}/^*√]|\\[dt]?frac|\\sqrt|\\pi|π|\\cdot|\\times|sqrt|pi)+$/

/** Whether a key has a unit, has variables, or is only numbers. Among several values, the earlier of these counts. */
const expectationOf = (key: Answer | undefined): "unit" | "formula" | "number" | undefined => {
  if (key?._tag === "List" || key?._tag === "Tuple") {
    const all = key.items.map(expectationOf)
    return all.includes("unit") ? "unit" : all.includes("formula") ? "formula" : "number"
  }
  if (key?._tag === "Quantity") return "unit"
  return key && (key._tag === "Value" && variablesOf(schedule(key.expr)).length === 0 ? "number" : "formula")
}

/** Whether letters after a number, written without `\text`, are a unit and no product of variables. */
const isPlainUnit = (unit: string, isSpaced: boolean, written: string, key: Answer | undefined): boolean => {
  switch (expectationOf(key)) {
    case "unit":
      return !/^(?:sqrt|sin|cos|tan|ln|log)/.test(unit)
    case "number":
      return isSpaced && (isKnownUnit(unit) || /^(?!sqrt)\p{L}{4,}$/u.test(written))
    case "formula":
      return false
    case undefined:
      return isSpaced && isKnownUnit(unit) && /^\p{L}{2}/u.test(written)
  }
}

/** A number and its unit, if a piece is that. Against a key with a unit, even `5m` is five metres. */
export const withUnit = (
  piece: Piece,
  key: Answer | undefined
): { readonly value: Piece; readonly unit: string } | undefined => {
  const { text } = piece
  const currency = /^(-?)\s*(\\\$|€|£)/.exec(text)
  if (currency !== null) return { value: piece.replace(/\\\$|€|£/g, "").slice(0), unit: normalized(currency[2]) }
  const command = firstTextCommand(text)
  const start =
    command > 0
      ? command
      : text.search(/(?:°|¢|\\?%)[\sCF]*$|(?<=[\d\s})])(?!pi\b|π)\p{L}[\p{L} /]{0,40}(?:\^\s*\{?[23]\}?|[²³])?$/u)
  if (start <= 0) return undefined
  // The degree sign may stand before the letter of its scale.
  const from = text.slice(0, start).trimEnd().endsWith("°") ? text.lastIndexOf("°", start) : start
  const [value, unit] = [piece.slice(0, from), normalized(text.slice(from))]
  // The constants e and i may be written upright too.
  if (!NUMBER.test(value.text) || !/^(?!e\b|i\b|pi\b)[\p{L}°%$][\p{L} /°^\d]*$/u.test(unit)) return undefined
  // In `20 + 5%`, the sign belongs to the last term only.
  if (unit === "%" && value.has(/(?<=.)[+-]/)) return undefined
  // An upright letter that is no unit is a variable, as in `3\mathbf{v}`.
  const isUnit =
    command > 0
      ? !/^[a-z](?:\^\d)?$/.test(unit) || isKnownUnit(unit)
      : /^[°¢%\\]/.test(text[start]) || isPlainUnit(unit, text[start - 1] === " ", text.slice(start), key)
  return isUnit ? { value, unit } : undefined
}
