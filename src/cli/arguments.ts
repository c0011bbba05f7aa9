/** Splits a command line into flags and positional words. */
import { parseArgs } from "node:util"
import * as Result from "effect/Result"
import { usage, UsageError } from "./failure.ts"

/** The flags, as given. */
export interface Flags {
  readonly file?: string
  readonly from?: string
  readonly to?: string
  readonly with?: ReadonlyArray<string>
  readonly variables?: string
  readonly "implicit-products"?: string
  readonly "log-base"?: string
  readonly letters?: boolean
  readonly listed?: boolean
  readonly percent?: boolean
  readonly "decimal-comma"?: boolean
  readonly "bracket-arguments"?: boolean
  readonly limit?: ReadonlyArray<string>
  readonly let?: boolean
  readonly share?: boolean
  readonly dag?: boolean
  readonly json?: boolean
  readonly help?: boolean
  readonly version?: boolean
  readonly digits?: string
  readonly places?: string
  readonly rounding?: string
  readonly doubles?: boolean
  readonly tolerance?: string
  readonly order?: string
  readonly side?: string
  readonly approximate?: boolean
  readonly positive?: string
  readonly integer?: string
  readonly "up-to-constant"?: string
  readonly domain?: string
  readonly form?: string
  readonly conditions?: boolean
  readonly rule?: ReadonlyArray<string>
  readonly literal?: string
  readonly "any-order"?: boolean
  readonly saturate?: boolean
  readonly steps?: boolean
}

const [text, toggle] = [{ type: "string" }, { type: "boolean" }] as const
const texts = { ...text, multiple: true } as const

const OPTIONS = {
  file: text,
  from: text,
  to: text,
  with: texts,
  variables: text,
  "implicit-products": text,
  "log-base": text,
  letters: toggle,
  listed: toggle,
  percent: toggle,
  "decimal-comma": toggle,
  "bracket-arguments": toggle,
  limit: texts,
  let: toggle,
  share: toggle,
  dag: toggle,
  json: toggle,
  help: toggle,
  version: toggle,
  digits: text,
  places: text,
  rounding: text,
  doubles: toggle,
  tolerance: text,
  order: text,
  side: text,
  approximate: toggle,
  positive: text,
  integer: text,
  "up-to-constant": text,
  domain: text,
  form: text,
  conditions: toggle,
  rule: texts,
  literal: text,
  "any-order": toggle,
  saturate: toggle,
  steps: toggle
} satisfies Record<keyof Flags, unknown>

/** The flags, and the other words in order. */
export interface Arguments {
  readonly flags: Flags
  readonly words: ReadonlyArray<string>
}

const takesValue = (flag: string): boolean =>
  Object.entries(OPTIONS).some(([name, { type }]) => flag === `--${name}` && type === "string")

/** Parses a command line. Only `--word` is a flag, so that a formula or a rule may start with a minus. */
export const parseArguments = (argv: ReadonlyArray<string>): Result.Result<Arguments, UsageError> => {
  const [args, words]: Array<Array<string>> = [[], []]
  for (let i = 0; i < argv.length; i++) {
    const arg = argv[i]
    if (arg === "--") {
      words.push(...argv.slice(i + 1))
      break
    }
    if (arg === "-h" && words.length === 0) args.push("--help")
    else if (!/^--[a-z][a-z-]+(?:=|$)/.test(arg)) words.push(arg)
    else args.push(takesValue(arg) && i + 1 < argv.length ? `${arg}=${argv[++i]}` : arg)
  }
  return Result.try({
    try: () => ({ flags: parseArgs({ args, options: OPTIONS }).values, words }),
    catch: (error) => new UsageError({ message: (error as Error).message })
  })
}

/** The entry of a table that a flag names. */
export const pick = <A>(what: string, table: Readonly<Record<string, A>>, name: string): Result.Result<A, UsageError> =>
  Object.hasOwn(table, name)
    ? Result.succeed(table[name])
    : usage(`Unknown ${what} "${name}". Choose from: ${Object.keys(table).join(", ")}`)

const INTEGER_FLAGS = {
  order: { pattern: /^\d+$/, what: "a whole number" },
  places: { pattern: /^-?\d+$/, what: "a whole number" },
  digits: { pattern: /^[1-9]\d*$/, what: "a whole number from 1 up" }
}

/** The value of an integer flag, if the flag is given. */
export const parseIntegerFlag = (
  flags: Flags,
  flag: keyof typeof INTEGER_FLAGS
): Result.Result<number | undefined, UsageError> => {
  const given = flags[flag]
  if (given === undefined) return Result.succeed(undefined)
  const { pattern, what } = INTEGER_FLAGS[flag]
  return pattern.test(given) ? Result.succeed(Number(given)) : usage(`--${flag} takes ${what}, not "${given}"`)
}

/** The names in `a,b,c`. */
export const namesIn = (list: string | undefined): Array<string> | undefined =>
  list?.split(",").flatMap((name) => name.trim() || [])
