/** Hints that say where a missing function can be found. They list only names, so they add no pack to a bundle. */

const BUSINESS = /^(?:sum|average|clamp|int|roundup|rounddown|mround|iferror|pmt|pv|fv|npv)$/i
const SPECIAL = /^(?:(?:l|di|poly)?gamma|erfc?|normcdf|binomial|gcd|lcm)$/i
const SPREADSHEET = /^(?:product|sumsq|sumproduct|stdevp?|varp?|ifs|choose|degrees|radians|fact)$/i

/** The hint for a function of the special pack. */
export const specialPackHint = (name: string): string | undefined =>
  SPECIAL.test(name) ? "The pack Functions.special has it." : undefined

/** The hint for a function that a pack or `Spreadsheet` has. */
export const unknownFunctionHint = (name: string): string | undefined => {
  if (/^(?:avg|mean)$/i.test(name)) return "The pack Functions.business has it as average."
  if (BUSINESS.test(name)) return "The pack Functions.business has it. Spreadsheet.parse reads a spreadsheet's formula."
  return SPREADSHEET.test(name)
    ? "It is a spreadsheet's function, which Spreadsheet.parse reads."
    : specialPackHint(name)
}

/** The hint for a function that accepts `count` arguments only in a spreadsheet. */
export const arityHint = (name: string, count: number): string | undefined =>
  count === 2 && /^(?:ceil|floor|trunc|if)$/.test(name)
    ? "With two arguments it is a spreadsheet's function, which Spreadsheet.parse reads."
    : undefined
