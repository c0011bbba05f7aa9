/**
 * Runs a command line: picks the verb, checks its arguments, parses the formula, and formats the result or the error.
 */
import { createRequire } from "node:module"
import * as Effect from "effect/Effect"
import * as Option from "effect/Option"
import * as Infix from "../Infix.ts"
import * as Spreadsheet from "../Spreadsheet.ts"
import * as Parser from "../Parser.ts"
import { type Flags, pick, parseArguments } from "./arguments.ts"
import { type Failure, type InputError, UsageError } from "./failure.ts"
import { formatsOf, type Options } from "./formats.ts"
import { HELP } from "./help.ts"
import { readInput } from "./input.ts"
import { VERB_FLAGS, type Verb } from "./job.ts"
import { errorAsJson, errorAsText, escapeControls, withFlags } from "./report.ts"
import { VERBS } from "./verbs.ts"

/** What to print, and the exit status. Anything but 0 goes to standard error. */
export interface Outcome {
  readonly text: string
  readonly status: 0 | 1 | 2
  /** A remark beside a result, for standard error. */
  readonly note?: string
}

/** A word such as `x=1` or `x=0..1`, up to its value. */
const BINDING = /^[\p{L}\d_]+=(?=[-+]?[\d.]+(?:e[-+]?\d+)?$|.*\.\.)/iu

/** Whether the words after the verb start with its formula. */
const startsWithFormula = ({ takes }: Pick<Verb, "takes">, [first, ...others]: ReadonlyArray<string>): boolean => {
  if (first === undefined || takes === undefined) return first !== undefined
  const start = BINDING.exec(first)?.[0]
  // `x=1` is a binding, unless x is bound later: then it is a comparison.
  if (takes.count === "any") return start === undefined || others.some((word) => word.startsWith(start))
  const isRange = start !== undefined && first.includes("..")
  return others.length > 0 && !(isRange && others.every((word) => word.includes("=")))
}

/** What is wrong with the flags or the number of words that a verb is given, if anything. */
const misuse = (
  name: string,
  verb: Omit<Verb, "run">,
  flags: Flags,
  operands: ReadonlyArray<string>
): string | undefined => {
  const { takes } = verb
  const unsupported = VERB_FLAGS.find((flag) => flag in flags && verb.flags?.includes(flag) !== true)
  if (unsupported !== undefined) return `${name} has no flag --${unsupported}`
  if (flags.to !== undefined && verb.printsNoFormula === true) return `${name} has no flag --to`
  if (takes !== undefined && takes.count !== "any" && operands.length === 0) {
    return `${name} needs ${takes.what} after the formula`
  }
  const most = takes === undefined ? 0 : takes.count === "one" ? 1 : Infinity
  return operands.length > most
    ? `Unexpected argument "${operands[most]}". Put a formula with spaces in quotes`
    : undefined
}

/** The start of `x`, `x,y` and `x=0`. */
const OPERAND = /^[\p{L}_][\p{L}\d_,]*(?:=|$)/u

/** Names what is missing when there is no input. A single word that does not look like an operand is the formula. */
const missingInput = ({ takes }: Pick<Verb, "takes">, operands: ReadonlyArray<string>): string => {
  if (takes === undefined) return "a formula"
  const hasFormula = takes.count !== "any" && operands.length === 1 && !OPERAND.test(operands[0])
  return hasFormula ? `${takes.what} after the formula` : `a formula, then ${takes.what}`
}

/** The text of a formula that is given as a word or by `--file`; else of standard input, if that has any. */
const readSource = (given: string | undefined, { file }: Flags): Effect.Effect<string | undefined, InputError> => {
  if (given !== undefined && given !== "-") return Effect.succeed(given)
  if (given !== undefined || file !== undefined) return readInput(file ?? "-")
  return process.stdin.isTTY ? Effect.undefined : Effect.map(readInput("-"), (text) => text || undefined)
}

/** Adds the source span, and an underlined excerpt, to an error about a subexpression. */
const located = (error: Failure, source: string, format: string, options: Options): Failure => {
  const locate = format === "infix" ? Infix.locate : format === "spreadsheet" ? Spreadsheet.locate : undefined
  const span = locate && error.path && Option.getOrUndefined(locate(source, error.path, options))
  if (span === undefined) return error
  return Object.assign({ span }, error, { message: `${error.message}\n${Parser.underline(source, span)}` })
}

const readVersion = (): string => (createRequire(import.meta.url)("../../package.json") as { version: string }).version

const execute = Effect.fnUntraced(function* (argv: ReadonlyArray<string>) {
  const {
    flags,
    words: [name, ...words]
  } = yield* Effect.fromResult(parseArguments(argv))
  if (flags.help === true || name === "help") return { text: HELP }
  if (flags.version === true) return { text: readVersion() }
  if (name === undefined) return yield* new UsageError({ message: "A verb is missing" })
  const verb = yield* Effect.promise(yield* Effect.fromResult(pick("verb", VERBS, name)))
  const formats = yield* Effect.fromResult(formatsOf(flags, verb.defaultOutput))
  const formula = flags.file === undefined && startsWithFormula(verb, words) ? words[0] : undefined
  const operands = formula === undefined ? words : words.slice(1)
  const message = misuse(name, verb, flags, operands)
  if (message !== undefined) return yield* new UsageError({ message })

  const source = yield* readSource(formula, flags)
  if (source === undefined) return yield* new UsageError({ message: `${name} needs ${missingInput(verb, operands)}` })
  const job = { ...formats, operands, flags }
  const work = "run" in verb ? verb.run({ ...job, expr: yield* formats.parse(source) }) : verb.runOnText(source, job)
  const { json, note, text } = yield* Effect.mapError(work, (error) =>
    located(error, source, flags.from ?? "infix", formats.options)
  )
  return { text: flags.json === true ? JSON.stringify(json) : text, note }
})

/** Runs a command line. */
export const command = (argv: ReadonlyArray<string>): Effect.Effect<Outcome> =>
  Effect.match(execute(argv), {
    onSuccess: ({ note, text }): Outcome => ({
      text: escapeControls(text),
      status: 0,
      ...(note !== undefined && { note: escapeControls(withFlags(note)) })
    }),
    onFailure: (error): Outcome => ({
      text: escapeControls(argv.includes("--json") ? errorAsJson(error) : errorAsText(error)),
      status: error._tag === "UsageError" ? 2 : 1
    })
  })
