/** The commands that name functions. Signs and brackets are in `markup.ts` and `scanner.ts`. */
import type { StandardName } from "../../functions/standard.ts"
import type { Table } from "../../functions/table.ts"

/** Where a name without its backslash is still a function, since nobody means it as a product of letters. */
export type Unmarked = "anywhere" | "beforeArgument" | "beforeBracket"

/** The names of one function, without backslashes. Any function is also read and written with `\operatorname`. */
interface Commands {
  /** The command that LaTeX itself defines. It is both printed and parsed. */
  readonly builtIn?: string
  /** Commands that authors commonly define. They are parsed but never printed. */
  readonly aliases?: ReadonlyArray<string>
  readonly unmarked?: readonly [word: string, where: Unmarked]
}

const NONE: Commands = {}
const builtIn = (name: string, where: Unmarked = "anywhere"): Commands => ({ builtIn: name, unmarked: [name, where] })
const arc = (name: string): Commands => ({
  aliases: [`arc${name}`, `ar${name}`],
  unmarked: [`arc${name}`, "anywhere"]
})

const COMMANDS: Readonly<Record<StandardName, Commands>> = {
  sqrt: { unmarked: ["sqrt", "anywhere"] },
  cbrt: NONE,
  root: NONE,
  hypot: NONE,
  exp: builtIn("exp"),
  expm1: NONE,
  ln: builtIn("ln", "beforeArgument"),
  log1p: NONE,
  log2: NONE,
  log10: NONE,
  log: builtIn("log"),
  sin: builtIn("sin"),
  cos: builtIn("cos"),
  tan: builtIn("tan"),
  cot: builtIn("cot"),
  sec: builtIn("sec"),
  csc: builtIn("csc"),
  asin: { ...arc("sin"), builtIn: "arcsin" },
  acos: { ...arc("cos"), builtIn: "arccos" },
  atan: { ...arc("tan"), builtIn: "arctan" },
  acot: arc("cot"),
  asec: arc("sec"),
  acsc: arc("csc"),
  atan2: NONE,
  sinh: builtIn("sinh"),
  cosh: builtIn("cosh"),
  tanh: builtIn("tanh"),
  coth: builtIn("coth"),
  sech: { aliases: ["sech"], unmarked: ["sech", "anywhere"] },
  csch: { aliases: ["csch"], unmarked: ["csch", "anywhere"] },
  asinh: arc("sinh"),
  acosh: arc("cosh"),
  atanh: arc("tanh"),
  acoth: arc("coth"),
  asech: arc("sech"),
  acsch: arc("csch"),
  abs: { unmarked: ["abs", "beforeBracket"] },
  min: builtIn("min", "beforeBracket"),
  max: builtIn("max", "beforeBracket"),
  sign: { aliases: ["sgn"] },
  floor: NONE,
  ceil: NONE,
  trunc: NONE,
  round: NONE,
  factorial: NONE,
  mod: NONE,
  lt: NONE,
  le: NONE,
  gt: NONE,
  ge: NONE,
  eq: NONE,
  ne: NONE,
  and: NONE,
  or: NONE,
  not: NONE,
  if: NONE
}

const entries = Object.values(COMMANDS)

/** The names that are written as a command. */
export const PRINTED_COMMANDS: ReadonlySet<string> = new Set(entries.flatMap((entry) => entry.builtIn ?? []))

/**
 * Function names used in other countries, each with its standard name. A user's function of the same name takes
 * precedence.
 */
export const REGIONAL_NAMES: ReadonlyMap<string, StandardName> = new Map(
  Object.entries<StandardName>({
    sen: "sin",
    tg: "tan",
    ctg: "cot",
    cotg: "cot",
    cotan: "cot",
    cosec: "csc",
    lb: "log2",
    lg: "log10",
    arcsen: "asin",
    arctg: "atan",
    arcctg: "acot",
    arccotg: "acot",
    arccosec: "acsc",
    sh: "sinh",
    senh: "sinh",
    ch: "cosh",
    th: "tanh",
    tgh: "tanh",
    cth: "coth",
    cosech: "csch",
    arsh: "asinh",
    argsh: "asinh",
    arch: "acosh",
    argch: "acosh",
    arth: "atanh",
    argth: "atanh"
  })
)

/** The commands that are read as a function. */
export const PARSED_COMMANDS: ReadonlySet<string> = new Set([
  ...PRINTED_COMMANDS,
  ...REGIONAL_NAMES.keys(),
  "gcd",
  ...entries.flatMap((entry) => entry.aliases ?? [])
])

/**
 * A regular expression, as source text, for the words that need no backslash in the given position. Longer words come
 * first.
 */
export const unmarkedWords = (where: Unmarked): string => {
  const words = entries.flatMap(({ unmarked }) => (unmarked?.[1] === where ? [unmarked[0]] : []))
  return `(?:${[...words, ...(where === "anywhere" ? ["cosec"] : [])].sort((a, b) => b.length - a.length).join("|")})`
}

const customCommandCache = new WeakMap<Table, ReadonlyMap<string, string>>()

/** Maps each `latex` command of a table's definitions to the name of its function. */
export const customCommands = (functions: Table): ReadonlyMap<string, string> => {
  const known = customCommandCache.get(functions)
  if (known !== undefined) return known
  const commands = new Map<string, string>()
  for (const { latex, name } of functions) if (typeof latex === "string" && latex !== "") commands.set(latex, name)
  customCommandCache.set(functions, commands)
  return commands
}
