/**
 * MathML Core, which a browser shows with no library. The layout is that of LaTeX, spelled as presentation markup.
 * Each piece is one element, and each name is escaped.
 *
 * @module
 */
import { expectOptional } from "./internal/core/arguments.ts"
import type { LimitOptions } from "./internal/core/limits.ts"
import { join } from "./internal/expr/precedence.ts"
import { standard } from "./internal/functions/standard.ts"
import { type Print, printer, type PrintUnsafe, unsafe } from "./internal/notation/printer.ts"
import type { Fence } from "./internal/notation/typeset/call-layouts.ts"
import { GREEK } from "./internal/notation/typeset/greek.ts"
import { type Markup, type Sign, typeset } from "./internal/notation/typeset/typeset.ts"
import { escapeXml } from "./internal/notation/xml.ts"

export { LimitExceeded } from "./internal/core/limits.ts"

/** How to write MathML. */
export interface PrintOptions extends LimitOptions {
  /** `"block"` sets the formula on a line of its own, in full size. The default is `"inline"`. */
  readonly display?: "inline" | "block" | undefined
  /** Write `sin(x)`, never `sin x`. */
  readonly bracketArguments?: boolean | undefined
}

const element = (tag: string, ...children: ReadonlyArray<string>): string => `<${tag}>${join(children, "")}</${tag}>`

const SIGNS: Record<Sign, string> = {
  "+": "+",
  "-": "−",
  cdot: "⋅",
  times: "×",
  "!": "!",
  ",": ",",
  juxtapose: "&#x2062;",
  apply: "&#x2061;",
  lt: "&lt;",
  le: "≤",
  gt: "&gt;",
  ge: "≥",
  eq: "=",
  ne: "≠",
  and: "∧",
  or: "∨",
  not: "¬",
  mod: "mod"
}

const FENCES: Record<Fence, string> = { round: "()", abs: "||", floor: "⌊⌋", ceil: "⌈⌉" }

/** MathML Core has no spacing of its own around the name of a function. */
const THIN = '<mspace width="0.1667em"/>'

const cell = (content: string): string => `<mtd style="text-align:left">${content}</mtd>`

/** Each piece is one element, so it can be the child of any other. */
const mathMl: Markup = {
  number: (digits) => element("mn", digits),
  letter: (name) => element("mi", GREEK.get(name) ?? name),
  word: (name) => element("mi", escapeXml(name)),
  label: (text) => element(/^\d+$/.test(text) ? "mn" : "mi", text),
  functionName: (name) => element("mi", escapeXml(name)),
  customForm: () => undefined,
  customNames: () => new Map(),
  sign: (sign) => element("mo", SIGNS[sign]) + (sign === "apply" ? THIN : ""),
  gap: THIN,
  row: (parts) => (parts.length === 1 ? parts[0] : element("mrow", join(parts, ""))),
  fenced: (fence, inner) => element("mrow", element("mo", FENCES[fence][0]), inner, element("mo", FENCES[fence][1])),
  fraction: (numerator, denominator) => element("mfrac", numerator, denominator),
  superscript: (base, exponent) => element("msup", base, exponent),
  subscript: (base, subscript) => element("msub", base, subscript),
  root: (radicand, index) => (index === undefined ? element("msqrt", radicand) : element("mroot", radicand, index)),
  line: (value, condition) =>
    element(
      "mtr",
      cell(value),
      cell(condition === undefined ? "<mtext>otherwise</mtext>" : `<mtext>if&#xA0;</mtext>${condition}`)
    ),
  cases: (lines) => element("mrow", "<mo>{</mo>", element("mtable", lines))
}

/**
 * One `<math>` element. Names are escaped, so it is safe to put into a page.
 *
 * @example
 * ```ts
 * import { Infix, MathMl } from "effect-expr"
 *
 * MathMl.printUnsafe(Infix.parseUnsafe("x / 2")).includes("<mfrac><mi>x</mi><mn>2</mn></mfrac>") // => true
 * ```
 */
export const print: Print<PrintOptions> = /* @__PURE__ */ printer((expr, options) => {
  const display = expectOptional(options?.display, "display", ["inline", "block"]) === "block" ? ' display="block"' : ""
  const formula = typeset(expr, mathMl, standard, options?.bracketArguments === true)
  return `<math xmlns="http://www.w3.org/1998/Math/MathML"${display}>${formula}</math>`
})

/** Like `print`, but throws the error. */
export const printUnsafe: PrintUnsafe<PrintOptions> = /* @__PURE__ */ unsafe(print)
