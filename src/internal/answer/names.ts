/** The name before an equals sign, such as the `x` of `x = 5`. */
import { GREEK } from "../notation/typeset/greek.ts"
import type { Answer } from "./model.ts"
import type { Piece } from "./piece.ts"

const GREEK_NAMES = new Map(Array.from(GREEK, ([name, letter]) => [letter, name]))

/** A name with `theta` for `θ`, which is how the parser of LaTeX names `\theta`. */
export const spelledOut = (name: string): string => name.replace(/\P{ASCII}/gu, (each) => GREEK_NAMES.get(each) ?? each)

const LETTER = String.raw`(?:\p{L}|\\(?!pi\b|sqrt|frac)[a-zA-Z]+)`
const SUBSCRIPT = String.raw`_(?:\w|\{\s*\\?\w+\s*\})`
const PARAMETERS = String.raw`\s*\(\s*\p{L}(?:\s*,\s*\p{L})*\s*\)`

const NAMES: ReadonlyArray<RegExp> = [
  // x, x_1, \theta, y', f(x), f^{-1}(x)
  String.raw`${LETTER}(?:${SUBSCRIPT})?'*(?:\^\{-1\})?(?:${PARAMETERS})?`,
  // f(2)
  String.raw`[fgh]'*\s*\(\s*-?\d+\s*\)`,
  // AB, \overline{AB}, \angle ABC
  String.raw`[A-Z]{2,3}|\\overline\s*\{[A-Z]{2}\}|m?\s*\\angle\s*(?:[A-Z](?:_\{?\d\}?)?\s*)+`,
  // dy/dx
  String.raw`d\p{L}/d\p{L}|\\frac\{d ?\p{L}\}\{d ?\p{L}\}`
].map((pattern) => new RegExp(`^(?:${pattern})$`, "u"))

const FUNCTION_OR_CONSTANT = /^\\(?:a(?:rc)?)?(?:sin|cos|tan|cot|sec|csc|ln|log|exp)|^[eπ]$/

/** The name that a piece is, in one spelling. */
export const nameOf = ({ text }: Piece): string | undefined =>
  NAMES.some((pattern) => pattern.test(text)) && !FUNCTION_OR_CONSTANT.test(text)
    ? spelledOut(text.replace("}{", "/").replace(/\\overline|\\frac|[\s{}\\]/g, ""))
    : undefined

/** The name that an answer was given. */
export const nameIn = (answer: Answer): string | undefined => ("name" in answer ? answer.name : undefined)

/** An answer with another name, or none. In a list, each item gets it. */
export const withName = (answer: Answer, name: string | undefined): Answer => {
  if (answer._tag === "List") return { ...answer, items: answer.items.map((item) => withName(item, name)) }
  return answer._tag === "Region" || answer._tag === "Equation" || answer._tag === "Numeral" || nameIn(answer) === name
    ? answer
    : { ...answer, name }
}

/** The names of several answers, if each has one of its own. */
export const distinctNames = (answers: ReadonlyArray<Answer>): Array<string> | undefined => {
  const names = answers.flatMap((answer) => nameIn(answer) ?? [])
  return new Set(names).size === answers.length ? names : undefined
}

/** Whether names such as `x_1` and `x_2` only number the solutions for one unknown. `a_1` and `a_2` are terms of a sequence. */
export const numberSolutions = (names: ReadonlyArray<string>): boolean => {
  const [letter, ...others] = new Set(names.map((name) => name.replace(/_\d+$/, "")))
  return others.length === 0 && /^(?:[t-z]|lambda|theta)$/.test(letter)
}

/** The `x` of `f(x)`. */
export const parameterOf = (name: string): string | undefined => /\((\p{L})\)$/u.exec(name)?.[1]

/** Whether two different names surely mean the same: `y` and `f(x)`, or `x` and `x_1`. */
export const areAliases = (a: string, b: string): boolean => {
  const [short, long] = a.length < b.length ? [a, b] : [b, a]
  return long.startsWith(`${short}_`) || (short === "y" && /^\p{L}\(\p{L}\)$/u.test(long))
}
