/** From a command line to what is printed. */
import { createRequire } from "node:module"
import * as Effect from "effect/Effect"
import * as Option from "effect/Option"
import * as Infix from "../notation/infix/Infix.ts"
import * as Spreadsheet from "../notation/spreadsheet/Spreadsheet.ts"
import * as Parser from "../parser/Parser.ts"
import { type Flags, pick, readArguments } from "./arguments.ts"
import { type Failure, harmless, UsageError } from "./failure.ts"
import { formatsOf, type Options } from "./formats.ts"
import { HELP } from "./help.ts"
import { readInput } from "./input.ts"
import { OF_SOME_VERBS, type Verb } from "./job.ts"
import { VERBS } from "./verbs.ts"

/** What to print, and the exit status. Anything but 0 goes to standard error. */
export interface Outcome {
  readonly text: string
  readonly status: 0 | 1 | 2
  /** A remark beside a result, for standard error. */
  readonly note?: string
}

/** Whether the words after the verb start with its formula. */
const startsWithFormula = ({ takes }: Verb, [first, ...others]: ReadonlyArray<string>): boolean => {
  if (takes !== "bindings") return takes === undefined ? first !== undefined : others.length > 0
  // `x=1` is a binding, unless x is bound later: then it is a comparison.
  const name = /^[\p{L}\d_]+=(?=(?:[-+]?[\d.]+(?:e[-+]?\d+)?)$|.*\.\.)/iu.exec(first ?? "")?.[0]
  return first !== undefined && (name === undefined || others.some((word) => word.startsWith(name)))
}

/** What a verb takes if any number of words may follow its formula. */
const OPEN_ENDED = new Set<Verb["takes"]>(["bindings", "the unknowns", "a variable, or a range as in x=0..1"])

const misuse = (name: string, verb: Verb, flags: Flags, operands: ReadonlyArray<string>): string | undefined => {
  const foreign = OF_SOME_VERBS.find((flag) => flag in flags && verb.flags?.includes(flag) !== true)
  if (foreign !== undefined) return `${name} has no flag --${foreign}`
  if (flags.to !== undefined && (verb.takes === "bindings" || name === "equivalent")) return `${name} has no flag --to`
  const fewest = Number(verb.takes !== undefined && verb.takes !== "bindings")
  const count = OPEN_ENDED.has(verb.takes) ? operands.length : fewest
  if (operands.length < fewest) return `${name} needs ${verb.takes} after the formula`
  return operands.length > count
    ? `Unexpected argument "${operands[count]}". Put a formula with spaces in quotes`
    : undefined
}

/** An error about a subexpression, with its place in the text. */
const located = (error: Failure, source: string, format: string, options: Options): Failure => {
  const locate = format === "infix" ? Infix.locate : format === "spreadsheet" ? Spreadsheet.locate : undefined
  const span =
    locate && "path" in error ? Option.getOrUndefined(locate(source, error.path as Array<number>, options)) : undefined
  if (span === undefined) return error
  return Object.assign({ span }, error, { message: `${error.message}\n${Parser.underline(source, span)}` })
}

const execute = Effect.fnUntraced(function* (argv: ReadonlyArray<string>) {
  const {
    flags,
    words: [name, ...words]
  } = yield* Effect.fromResult(readArguments(argv))
  if (flags.help === true || name === "help") return { text: HELP }
  if (flags.version === true)
    return { text: (createRequire(import.meta.url)("../../package.json") as { version: string }).version }
  if (name === undefined) return yield* new UsageError({ message: "A verb is missing" })
  const verb = yield* Effect.promise(yield* Effect.fromResult(pick("verb", VERBS, name)))
  const formats = yield* Effect.fromResult(formatsOf(flags, verb.usualOutput))
  const [formula, ...operands] =
    flags.file === undefined && startsWithFormula(verb, words) ? words : [undefined, ...words]
  const message = misuse(name, verb, flags, operands as Array<string>)
  if (message !== undefined) return yield* new UsageError({ message })

  const isImplied = formula === undefined && flags.file === undefined
  const source =
    formula !== undefined && formula !== "-"
      ? formula
      : isImplied && process.stdin.isTTY
        ? ""
        : yield* readInput(flags.file ?? "-")
  if (isImplied && source === "") {
    return yield* new UsageError({
      message: `${name} needs a formula${verb.takes === undefined ? "" : `, then ${verb.takes}`}`
    })
  }
  const job = { ...formats, expr: yield* formats.read(source), operands: operands as Array<string>, flags }
  const { json, note, text } = yield* Effect.mapError(verb.run(job), (error) =>
    located(error, source, flags.from ?? "infix", formats.options)
  )
  return { text: flags.json === true ? JSON.stringify(json) : text, note }
})

/** The fields of an error that a program can act on. */
const FIELDS = [
  "_tag",
  "message",
  "reason",
  "span",
  "line",
  "column",
  "expected",
  "suggestion",
  "path",
  "limit",
  "at",
  "rules"
]

/** A message of the library's, with flags in the place of its options. */
const withFlags = (message: string): string =>
  message
    .replace(/([Tt]he) option limits\.(\w+)/, "$1 flag --limit $2=N")
    .replace("the option implicitProducts", "the flag --implicit-products")
    .replace("the option positive", "the flag --positive")
    .replace("The option point", "The point")
    .replace("the option variables", "the flag --variables")

const report = (error: Failure, asJson: boolean): string => {
  if (!asJson)
    return `error: ${withFlags(error.message)}${error._tag === "UsageError" ? "\nSee effect-expr --help." : ""}`
  return JSON.stringify({
    error: Object.fromEntries(FIELDS.map((field) => [field, Reflect.get(error, field) as unknown]))
  })
}

/** Runs a command line. */
export const command = (argv: ReadonlyArray<string>): Effect.Effect<Outcome> =>
  Effect.match(execute(argv), {
    onSuccess: ({ note, text }): Outcome => ({
      text: harmless(text),
      status: 0,
      ...(note !== undefined && { note: harmless(withFlags(note)) })
    }),
    onFailure: (error): Outcome => ({
      text: harmless(report(error, argv.includes("--json"))),
      status: error._tag === "UsageError" ? 2 : 1
    })
  })
