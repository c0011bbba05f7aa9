/** Valid LaTeX that is not a formula with one real value, and the explanation of each case. */
import { clip } from "../../core/names.ts"
import type { Problem } from "../../parser/index.ts"

const UNIT_REASON = "A formula has no units. Leave the unit out, or list it in the option variables."

const REASONS: ReadonlyMap<string, string> = new Map(
  Object.entries({
    "\\pm \\mp ± ∓": "It stands for two values, and a formula has one. Write one formula with + and one with -.",
    "\\infty ∞": "Every value is finite.",
    "\\sum \\prod ∑ ∏": "A formula has no index that runs over a range. Write out the terms.",
    "\\int \\iint \\iiint \\oint ∫": "An integral is no operation of a formula. Give its integrand to Calculus.",
    "\\lim \\limsup \\liminf \\to \\rightarrow →": "A limit is no operation of a formula. Give its body to Calculus.",
    "\\partial \\nabla \\prime \\doubleprime \\dot \\ddot ∂ ∇ ' ′":
      "A derivative is no operation of a formula. Use Calculus.derivative.",
    "\\approx \\sim \\simeq \\propto \\equiv \\pmod \\ll \\gg ≈":
      "The comparisons are =, \\ne, <, \\le, > and \\ge, and the remainder is \\bmod.",
    "\\dots \\ldots \\cdots …":
      "What the dots leave out is unknown. Write every term, or 0.\\overline{3} for a period.",
    "\\vec \\mathbf \\boldsymbol \\bm \\langle \\det": "Every value is one number, never a vector or a matrix.",
    "\\in \\notin \\cup \\cap \\mathbb \\emptyset ∈": "A formula has no sets. Write an interval as 0 \\le x < 1.",
    "\\imaginaryI \\imaginaryJ \\Re \\Im": "Every value is real.",
    "\\overline \\bar \\hat \\tilde": "A name has no accents. Use a subscript, as in x_{mean}.",
    "\\| \\lVert \\Vert \\left\\| \\mid \\abs": "For an absolute value, write |x|.",
    "\\placeholder": "A field of the editor is still empty.",
    "\\si \\SI \\unit \\qty \\$ \\euro \\pounds € £": "A formula has no units. Leave the unit out.",
    "%": "For a percentage, write \\%."
  }).flatMap(([all, reason]) => all.split(" ").map((written) => [written, reason] as const))
)

/** Why a command or a character is not supported, if there is a specific explanation. */
export const whyUnsupported = (written: string): string | undefined => REASONS.get(written)

/** The problem of a command that is not read. */
export const unsupported = (command: string, suggestion = whyUnsupported(command)): Problem => ({
  reason: { _tag: "UnsupportedCommand", command },
  description: `The command ${clip(command)} is not supported`,
  suggestion
})

const UNITS = [
  "[kcmnμ]?m|[kmμ]?g|[mnμ]?s|m?[lL]|[kM]?(?:N|J|Wh?|V|Pa|Hz|eV)|m?A|[KCF]|h|min|sec|hr|rad|deg|mol|cal|ft|in|yd|mi|lb",
  "oz|mph|inch(?:es)?|feet|(?:meter|metre|mile|second|minute|hour|day|year|degree|dollar|cent|unit|gram|liter|litre)s?"
].join("|")
const UNIT = new RegExp(`^[\\s~]*(?:square |cubic )?(?:${UNITS})(?:\\s*$|[/^²³.]| (?:${UNITS})\\b)`)

/** Whether upright text names a unit of measure, or starts a compound one. */
export const isUnit = (text: string): boolean => UNIT.test(text)

/** The problem of a unit, in the command that holds it. */
export const unitProblem = (command: string, unit: string): Problem => ({
  reason: { _tag: "UnsupportedCommand", command },
  description: `The unit ${clip(unit.trim())} is not supported`,
  suggestion: UNIT_REASON
})
