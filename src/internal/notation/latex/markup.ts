/** How LaTeX spells the pieces of a formula. */
import { join } from "../../expr/precedence.ts"
import type { Fence } from "../typeset/call-layouts.ts"
import { GREEK, GREEK_NAMES } from "../typeset/greek.ts"
import type { Markup, Sign } from "../typeset/typeset.ts"
import { customCommands, PRINTED_COMMANDS } from "./commands.ts"
import { escapeText } from "./text.ts"

const SIGNS: Record<Sign, string> = {
  "+": " + ",
  "-": " - ",
  cdot: " \\cdot ",
  times: " \\times ",
  "!": "!",
  ",": ", ",
  juxtapose: " ",
  apply: " ",
  lt: " < ",
  le: " \\le ",
  gt: " > ",
  ge: " \\ge ",
  eq: " = ",
  ne: " \\ne ",
  and: " \\land ",
  or: " \\lor ",
  not: "\\lnot ",
  mod: " \\bmod "
}

const FENCES: Record<Fence, readonly [string, string]> = {
  round: ["(", ")"],
  abs: ["|", "|"],
  floor: ["\\lfloor ", "\\rfloor"],
  ceil: ["\\lceil ", "\\rceil"]
}

const isPlain = (name: string): boolean => /^[A-Za-z][A-Za-z\d]*$/.test(name)

/** Inside `\mathit`, `\theta` is the letter θ of a name, and not the name `theta`. */
const word = (name: string): string =>
  isPlain(name.replace(/\P{ASCII}/gu, (letter) => (GREEK_NAMES.has(letter) ? "a" : letter)))
    ? `\\mathit{${name.replace(/\P{ASCII}/gu, (letter) => `\\${GREEK_NAMES.get(letter)} `).trimEnd()}}`
    : `\\textit{${escapeText(name)}}`

/** The spelling of LaTeX. */
export const latex: Markup = {
  number: (digits) => digits,
  letter: (name) => (GREEK.has(name) ? `\\${name}` : GREEK_NAMES.has(name) ? word(name) : name),
  word,
  label: (text) => (/^[A-Za-z]+$/.test(text) ? `\\mathrm{${text}}` : text),
  functionName: (name) => {
    if (PRINTED_COMMANDS.has(name)) return `\\${name}`
    if (/^[fgh]$/.test(name)) return name
    return isPlain(name) ? `\\operatorname{${name}}` : `\\operatorname{\\textrm{${escapeText(name)}}}`
  },
  customForm: (definition) => definition.latex,
  customNames: customCommands,
  sign: (sign) => SIGNS[sign],
  gap: "",
  row: (parts) => join(parts[0] === SIGNS["-"] ? ["-", parts[1]] : parts, ""),
  fenced: (fence, inner) => `\\left${FENCES[fence][0]}${inner}\\right${FENCES[fence][1]}`,
  fraction: (numerator, denominator) => `\\frac{${numerator}}{${denominator}}`,
  superscript: (base, exponent) => `${base}^{${exponent}}`,
  // The empty group tells `x1` from `x_1` when it is read back.
  subscript: (base, subscript, isJoined) => `${base}${isJoined === true ? "{}" : ""}_{${subscript}}`,
  root: (radicand, index) => {
    if (index === undefined) return `\\sqrt{${radicand}}`
    return index.length < 40 && !index.includes("]")
      ? `\\sqrt[${index}]{${radicand}}`
      : `\\sqrt[{${index}}]{${radicand}}`
  },
  line: (value, condition) =>
    condition === undefined ? `${value} & \\text{otherwise}` : `${value} & \\text{if } ${condition} \\\\ `,
  cases: (lines) => `\\begin{cases} ${lines} \\end{cases}`
}
