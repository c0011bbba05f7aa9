/** The notations by their names on the command line, and the flags that say how to read and write them. */
import * as Effect from "effect/Effect"
import * as Result from "effect/Result"
import type { Codec } from "effect/Schema"
import type * as Code from "../Code.ts"
import type * as Sql from "../Sql.ts"
import { defaultLimits, type Expr } from "../Expr.ts"
import * as Tree from "../Tree.ts"
import * as Functions from "../Functions.ts"
import * as Diagram from "../Diagram.ts"
import * as Infix from "../Infix.ts"
import * as Latex from "../Latex.ts"
import * as MathMl from "../MathMl.ts"
import * as Postfix from "../Postfix.ts"
import * as Prefix from "../Prefix.ts"
import * as Spreadsheet from "../Spreadsheet.ts"
import { type Flags, namesIn, pick } from "./arguments.ts"
import { type Failure, InputError, usage, type UsageError } from "./failure.ts"
import { escapeControls, withFlagsInHint } from "./report.ts"

/** The options of all parsers and printers. */
export interface Options extends Infix.Options, Latex.Options, Infix.PrintOptions, Diagram.Options {
  readonly bracketArguments?: boolean | undefined
}

type Parser = (text: string, options: Options) => Effect.Effect<Expr, Failure>
type Printer = (expr: Expr, options: Options) => Effect.Effect<string, Failure>

/** Loads the Schema of a JSON format. When reading, it is also given the document. */
type JsonFormat = (options: Options, json?: unknown) => Promise<Codec<Expr, unknown>>

const stored =
  (form?: "Tree" | "Dag"): JsonFormat =>
  async (options, json) => {
    const isTree = typeof json === "object" && json !== null && "_tag" in json
    return (await import("../ExprSchema.ts")).make(options)[form ?? (isTree ? "Tree" : "Dag")]
  }

const mathJson: JsonFormat = async (options) => (await import("../MathJson.ts")).makeSchema(options)

/** Schema takes longer to load than all the rest, so only the JSON formats wait for it. */
const load = (format: JsonFormat, options: Options, json?: unknown) =>
  Effect.promise(() => Promise.all([import("effect/Schema"), format(options, json)]))

const parseJson = (format: JsonFormat): Parser =>
  Effect.fnUntraced(function* (text, options) {
    const json = yield* Effect.try({
      try: (): unknown => JSON.parse(text.replace(/^\ufeff/, "")),
      catch: (error) => new InputError({ message: `The input is not JSON: ${(error as Error).message}` })
    })
    const [Schema, schema] = yield* load(format, options, json)
    return yield* Schema.decodeUnknownEffect(schema)(json)
  })

const printJson = (format: JsonFormat): Printer =>
  Effect.fnUntraced(function* (expr, options) {
    const [Schema, schema] = yield* load(format, options)
    return escapeControls(JSON.stringify(yield* Schema.encodeEffect(schema)(expr)))
  })

const fromPrint =
  (print: (expr: Expr, options: Options) => Result.Result<string, Failure>): Printer =>
  (expr, options) =>
    Effect.fromResult(print(expr, options))

const printSql = (dialect: Sql.Dialect): Printer =>
  Effect.fnUntraced(function* (expr, { functions, limits }) {
    const { print } = yield* Effect.promise(() => import("../Sql.ts"))
    return yield* Effect.fromResult(print(expr, { dialect, functions, limits }))
  })

/** The parameters are the `--variables`, or else the formula's own, in the order in which they appear. */
const printCode = (language: Code.Language): Printer =>
  Effect.fnUntraced(function* (expr, { functions, limits, variables }) {
    const { print } = yield* Effect.promise(() => import("../Code.ts"))
    const names = [...new Set(variables ?? Tree.variables(expr))]
    return (yield* Effect.fromResult(print(expr, names, { language, functions, limits }))).trimEnd()
  })

const PARSERS: Record<string, Parser> = {
  infix: Infix.parse,
  prefix: Prefix.parse,
  postfix: Postfix.parse,
  latex: Latex.parse,
  spreadsheet: Spreadsheet.parse,
  mathjson: parseJson(mathJson),
  tree: parseJson(stored("Tree")),
  dag: parseJson(stored("Dag")),
  json: parseJson(stored())
}

const PRINTERS: Record<string, Printer> = {
  infix: (expr, options) => Effect.succeed(Infix.print(expr, options)),
  prefix: fromPrint(Prefix.print),
  postfix: fromPrint(Postfix.print),
  latex: fromPrint(Latex.print),
  spreadsheet: fromPrint(Spreadsheet.print),
  mathml: fromPrint(MathMl.print),
  mathjson: printJson(mathJson),
  tree: printJson(stored("Tree")),
  dag: printJson(stored("Dag")),
  json: printJson(stored("Dag")),
  text: fromPrint(Diagram.text),
  mermaid: fromPrint(Diagram.mermaid),
  dot: fromPrint(Diagram.dot),
  svg: fromPrint(Diagram.svg),
  "sql:duckdb": printSql("duckdb"),
  "sql:postgres": printSql("postgres"),
  "sql:sqlite": printSql("sqlite"),
  "sql:clickhouse": printSql("clickhouse"),
  "sql:mysql": printSql("mysql"),
  javascript: printCode("javascript"),
  python: printCode("python"),
  c: printCode("c"),
  glsl: printCode("glsl")
}

const parseLimit = (setting: string): Result.Result<readonly [string, number], UsageError> => {
  const [, name = setting, value] = /^(.*)=(\d+)$/.exec(setting) ?? []
  return value === undefined
    ? usage(`--limit takes NAME=NUMBER, not "${setting}"`)
    : Result.map(pick("limit", { ...defaultLimits }, name), () => [name, Number(value)])
}

const PACKS = { business: Functions.business, special: Functions.special }

/** The standard table, with the packs that `--with` names. */
const functionsWith = (lists: ReadonlyArray<string> | undefined): Result.Result<Functions.Table, UsageError> => {
  if (lists === undefined) return Result.succeed(Functions.standard)
  const names = new Set(lists.flatMap((list) => list.split(",")).map((name) => name.trim()))
  return Result.map(Result.all(Array.from(names, (name) => pick("pack of functions", PACKS, name))), (packs) =>
    Functions.extendUnsafe(Functions.standard, packs.flat())
  )
}

/** Describes a conflict among the flags for parsing, if there is one. */
const conflictIn = (flags: Flags): string | undefined => {
  if (flags.listed === true && flags.letters === true) return "Choose one of --listed and --letters"
  if (flags.listed === true && flags.variables === undefined) return "--listed needs the names, in --variables"
  if (flags.from === "spreadsheet" && flags["log-base"] === "e")
    return "In a spreadsheet, LOG has the base 10. Write LN"
  if (flags.from === "mathjson" && flags["log-base"] === "e") return "In MathJSON, Log has the base 10. Write Ln"
  const isPolish = flags.from === "prefix" || flags.from === "postfix"
  return isPolish && flags["log-base"] === "10" ? `--log-base does not apply to ${flags.from}. Write log10` : undefined
}

/** How this run parses and prints expressions. */
export interface Formats {
  readonly options: Options
  readonly parse: (text: string) => Effect.Effect<Expr, Failure>
  readonly print: (expr: Expr) => Effect.Effect<string, Failure>
}

/** The formats that the flags ask for. */
export const formatsOf = (flags: Flags, defaultOutput = "infix"): Result.Result<Formats, UsageError> =>
  Result.gen(function* () {
    const parser = yield* pick("format to read", PARSERS, flags.from ?? "infix")
    const printer = yield* pick("format to write", PRINTERS, flags.to ?? defaultOutput)
    const conflict = conflictIn(flags)
    if (conflict !== undefined) return yield* usage(conflict)
    const products = flags["implicit-products"]
    const modes = { left: "left", tight: "tight", off: "off" } as const
    const options: Options = {
      functions: yield* functionsWith(flags.with),
      variables: namesIn(flags.variables),
      implicitProducts: products === undefined ? undefined : yield* pick("way to read products", modes, products),
      logBase: yield* pick("base", { e: "e", 10: 10 } as const, flags["log-base"] ?? "e"),
      names: flags.letters === true ? "letters" : flags.listed === true ? "listed" : "words",
      percent: flags.percent,
      decimalComma: flags["decimal-comma"],
      bracketArguments: flags["bracket-arguments"],
      limits: Object.fromEntries(yield* Result.all((flags.limit ?? []).map(parseLimit))),
      let: flags.let,
      share: flags.share,
      dag: flags.dag
    }
    return {
      options,
      parse: (text) => Effect.mapError(parser(text, options), withFlagsInHint),
      print: (expr) => printer(expr, options)
    }
  })
