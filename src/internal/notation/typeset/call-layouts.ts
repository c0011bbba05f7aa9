/** How each standard function is laid out, in LaTeX and in MathML alike. */
import type { StandardName } from "../../functions/standard.ts"

/** The signs of the comparisons. */
export type Relation = "lt" | "le" | "gt" | "ge" | "eq" | "ne"

/** The pairs of brackets. */
export type Fence = "round" | "abs" | "floor" | "ceil"

/** The shorthands that a function's name allows. */
export interface NameStyle {
  /** A short argument needs no brackets, as in `sin x`. */
  readonly takesBareArgument: boolean
  /** A power is written on the name, as in `sin² x`. */
  readonly takesExponent: boolean
}

/** The layout of a call. An `index` or a `base` that is not given here is the second argument. */
export type CallLayout =
  | ({ readonly _tag: "Named"; readonly name?: string | undefined } & NameStyle)
  | { readonly _tag: "Radical"; readonly index?: string }
  | { readonly _tag: "Logarithm"; readonly base?: string }
  | { readonly _tag: "Fenced"; readonly fence: Fence }
  | { readonly _tag: "Relation"; readonly sign: Relation }
  | { readonly _tag: "Connective"; readonly sign: "and" | "or" }
  | { readonly _tag: "Exponential" | "Factorial" | "Remainder" | "Negation" | "Cases" }

/** The style `f(x)`. */
export const BRACKETED: NameStyle = { takesBareArgument: false, takesExponent: false }

/** The style `f x`. */
export const BARE: NameStyle = { takesBareArgument: true, takesExponent: false }

const CALL: CallLayout = { _tag: "Named", ...BRACKETED }
const LIKE_SINE: CallLayout = { _tag: "Named", takesBareArgument: true, takesExponent: true }
const bareAs = (name: string): CallLayout => ({ _tag: "Named", name, ...BARE })

/** The layout of each standard function. */
export const CALL_LAYOUTS: Readonly<Record<StandardName, CallLayout>> = {
  sqrt: { _tag: "Radical" },
  cbrt: { _tag: "Radical", index: "3" },
  root: { _tag: "Radical" },
  hypot: CALL,
  exp: { _tag: "Exponential" },
  expm1: CALL,
  ln: LIKE_SINE,
  log1p: CALL,
  log2: { _tag: "Logarithm", base: "2" },
  log10: { _tag: "Logarithm", base: "10" },
  log: { _tag: "Logarithm" },
  sin: LIKE_SINE,
  cos: LIKE_SINE,
  tan: LIKE_SINE,
  cot: LIKE_SINE,
  sec: LIKE_SINE,
  csc: LIKE_SINE,
  asin: bareAs("arcsin"),
  acos: bareAs("arccos"),
  atan: bareAs("arctan"),
  acot: bareAs("arccot"),
  asec: bareAs("arcsec"),
  acsc: bareAs("arccsc"),
  atan2: CALL,
  sinh: LIKE_SINE,
  cosh: LIKE_SINE,
  tanh: LIKE_SINE,
  coth: LIKE_SINE,
  sech: LIKE_SINE,
  csch: LIKE_SINE,
  asinh: bareAs("arsinh"),
  acosh: bareAs("arcosh"),
  atanh: bareAs("artanh"),
  acoth: bareAs("arcoth"),
  asech: bareAs("arsech"),
  acsch: bareAs("arcsch"),
  abs: { _tag: "Fenced", fence: "abs" },
  min: CALL,
  max: CALL,
  sign: bareAs("sgn"),
  floor: { _tag: "Fenced", fence: "floor" },
  ceil: { _tag: "Fenced", fence: "ceil" },
  trunc: CALL,
  round: CALL,
  factorial: { _tag: "Factorial" },
  mod: { _tag: "Remainder" },
  lt: { _tag: "Relation", sign: "lt" },
  le: { _tag: "Relation", sign: "le" },
  gt: { _tag: "Relation", sign: "gt" },
  ge: { _tag: "Relation", sign: "ge" },
  eq: { _tag: "Relation", sign: "eq" },
  ne: { _tag: "Relation", sign: "ne" },
  and: { _tag: "Connective", sign: "and" },
  or: { _tag: "Connective", sign: "or" },
  not: { _tag: "Negation" },
  if: { _tag: "Cases" }
}
