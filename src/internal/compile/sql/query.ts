/** Prints an SQL expression, or a whole query. */
import * as Result from "effect/Result"
import { abort } from "../../core/abort.ts"
import { limitsOf } from "../../core/limits.ts"
import type { Expr } from "../../expr/model.ts"
import { scheduleAll, variablesOf } from "../../expr/traversal.ts"
import { attempt, type Boundary, emit, type Program, type TargetError, type TargetOptions } from "../text/emit.ts"
import { asCondition } from "../text/logic.ts"
import { Precedence, verbatim } from "../text/template.ts"
import { checkLength, layOut, printDefinition, printUse, type Reference } from "../text/layout.ts"
import type { TermNode } from "../text/terms.ts"
import type { Binding, Dialect, Lambda } from "./dialect.ts"
import { checkDistinct, freshPrefix, type Name, partsOf, quoted } from "./names.ts"
import { tooManyColumns, withinSize } from "./size.ts"
import { carriedCounts, type Stages, stagesOf } from "./stages.ts"

/** The options for any SQL. */
export interface ColumnOptions extends TargetOptions {
  /** The column for a variable, where that is not the variable's own name: `{ price: ["o", "unit price"] }`. */
  readonly columns?: Readonly<Record<string, Name>> | undefined
}

/** The options for a query. */
export interface SourceOptions {
  /** The name of a table or a view; or `{ sql }`, which is trusted text for all that follows FROM. */
  readonly from: Name | { readonly sql: string }
  /** Columns to give as they are, before the results: a key, for example. */
  readonly keep?: ReadonlyArray<Name> | undefined
}

/**
 * An expression repeats its shared parts if it stays within this factor, plus this many characters, of its length with
 * names.
 */
const [MAX_GROWTH, ALLOWANCE] = [8, 4000]

interface Prepared extends Program {
  /** All of the user's text, which generated names must not occur in. */
  readonly texts: ReadonlyArray<string>
}

const prepare = (
  exprs: ReadonlyArray<Expr>,
  dialect: Dialect,
  options: ColumnOptions,
  inputs: ReadonlyMap<string, string> = new Map(),
  output?: Boundary["output"]
): Result.Result<Prepared, TargetError> => {
  const { columns: mapped = {} } = options
  const names = variablesOf(scheduleAll(exprs))
  const columnOf = (name: string): Name => (Object.hasOwn(mapped, name) ? mapped[name] : name)
  checkDistinct(dialect, names.filter((name) => !inputs.has(name)).map(columnOf), true)
  const { cast, checkedCast = cast } = dialect
  const texts = names.map((name) => inputs.get(name) ?? quoted(dialect, columnOf(name)))
  const input = (index: number, hasDeclaredRange: boolean) =>
    verbatim((hasDeclaredRange || inputs.has(names[index]) ? cast : checkedCast)(texts[index]))
  return Result.map(emit(exprs, names, dialect, { input, converted: cast("$0"), output }, options), (program) => ({
    ...program,
    texts
  }))
}

/** The generated name of each term that a stage computes. */
const namesIn =
  ({ places }: Stages, prefix: string): Reference =>
  (node) => {
    const place = places.get(node)
    return place && `${prefix}t${place.number}`
  }

const bindingsOf = (nodes: ReadonlyArray<TermNode>, nameOf: Reference): Array<Binding> =>
  nodes.map((node) => [nameOf(node) ?? "", printDefinition(node, nameOf)])

/** Prints one value, with a nested lambda for each stage. */
const printLambdas = ({ bind }: Lambda, staged: Stages, prefix: string, output: TermNode): string => {
  const nameOf = namesIn(staged, prefix)
  return staged.stages.reduceRight(
    (body, nodes) => (nodes.length === 0 ? body : bind(bindingsOf(nodes, nameOf), body)),
    printUse(output, nameOf)
  )
}

/**
 * Prints a query with a common table expression for each stage. `*` carries the columns forward until half of them are
 * no longer needed; only then are the others listed, which keeps the text linear.
 */
const printStages = (
  { fence, maxColumns }: Dialect,
  staged: Stages,
  prefix: string,
  results: ReadonlyArray<readonly [alias: string | undefined, node: TermNode]>,
  source: string | undefined,
  kept: ReadonlyArray<readonly [alias: string, column: string]>,
  separator: string
): string => {
  const { places, stages } = staged
  const nameOf = namesIn(staged, prefix)
  const stageName = (stage: number): string => `${prefix}s${stage + 1}`
  const keptNames = kept.map((_, i) => `${prefix}t${places.size + 1 + i}`)
  const needed = carriedCounts(staged)
  let present: Array<TermNode> = []
  const tables = stages.map((nodes, stage) => {
    const own = bindingsOf(nodes, nameOf).map(([name, value]) => `${value} AS ${name}`)
    const isCrowded = present.length > 2 * needed[stage] || present.length + own.length + kept.length > maxColumns
    if (isCrowded) present = present.filter((node) => (places.get(node)?.lastRead ?? 0) > stage)
    const listed = (): Array<string> => [...keptNames, ...present.flatMap((node) => nameOf(node) ?? [])]
    const earlier =
      stage === 0 ? kept.map(([, column], i) => `${column} AS ${keptNames[i]}`) : isCrowded ? listed() : ["*"]
    present = present.concat(nodes)
    const first = source === undefined ? "" : ` FROM ${source}`
    const rest = stage === 0 ? first : ` FROM ${stageName(stage - 1)}${fence}`
    return `${stageName(stage)} AS (SELECT ${[...earlier, ...own].join(", ") || "1"}${rest})`
  })
  const columns = [
    ...kept.map(([alias], i) => `${keptNames[i]} AS ${alias}`),
    ...results.map(([alias, node]) => printUse(node, nameOf) + (alias === undefined ? "" : ` AS ${alias}`))
  ]
  const last = stageName(stages.length - 1)
  return `WITH ${tables.join(`,${separator}`)}${separator}SELECT ${columns.join(", ")} FROM ${last}`
}

const isSubquery = (text: string): boolean => text.startsWith("(WITH ")

/**
 * Prints with the dialect's guards against underflow, unless they alone would exceed a limit or turn an expression into a
 * subquery, which an index or a generated column cannot hold.
 */
const withAffordableGuards = (
  dialect: Dialect,
  print: (dialect: Dialect) => Result.Result<string, TargetError>
): Result.Result<string, TargetError> => {
  const guarded = attempt(() => print(dialect))
  if (dialect.underflowFactor === undefined || (Result.isSuccess(guarded) && !isSubquery(guarded.success)))
    return guarded
  const plain = attempt(() => print({ ...dialect, underflowFactor: undefined }))
  return Result.isFailure(guarded) || (Result.isSuccess(plain) && !isSubquery(plain.success)) ? plain : guarded
}

/** Prints the only output: written out where that stays short, and else with its parts named. */
const printSingle = (program: Prepared, dialect: Dialect, options: ColumnOptions): string => {
  const [limits, [output], { lambda, maxStages }] = [limitsOf(options), program.outputs, dialect]
  const policy = { maxOperandLength: Infinity, namesInputs: false }
  const [shared, repeated] = [0, Infinity].map((maxRepeatedLength) => layOut(program, { ...policy, maxRepeatedLength }))
  if (repeated.named.length === 0 && repeated.length <= MAX_GROWTH * shared.length + ALLOWANCE) {
    checkLength(repeated, limits)
    // AND and OR get brackets, so that a predicate can be joined with others.
    return withinSize(
      dialect,
      printUse(output, () => undefined, Precedence.Comparison)
    )
  }
  const stages = stagesOf(program, dialect, lambda?.maxDepth ?? maxStages, 0, limits)
  const prefix = freshPrefix(program.texts)
  const text = lambda
    ? printLambdas(lambda, stages, prefix, output)
    : `(${printStages(dialect, stages, prefix, [[undefined, output]], undefined, [], " ")})`
  return withinSize(dialect, text)
}

/**
 * One expression. `inputs` gives trusted SQL to read for a variable instead of its column. Each such text is in brackets
 * and has a numeric type.
 */
export const expression = (
  expr: Expr,
  dialect: Dialect,
  options: ColumnOptions,
  inputs?: ReadonlyMap<string, string>
): Result.Result<string, TargetError> =>
  withAffordableGuards(dialect, (dialect) =>
    Result.map(prepare([expr], dialect, options, inputs), (program) => printSingle(program, dialect, options))
  )

/** A predicate that is true where the expression has a value other than 0, and false or NULL elsewhere. */
export const predicate = (expr: Expr, dialect: Dialect, options: ColumnOptions): Result.Result<string, TargetError> =>
  withAffordableGuards(dialect, (dialect) =>
    Result.map(prepare([expr], dialect, options, undefined, asCondition), (program) =>
      printSingle(program, dialect, options)
    )
  )

/** A query with a column for each expression. */
export const query = (
  exprs: Readonly<Record<string, Expr>>,
  dialect: Dialect,
  options: ColumnOptions & SourceOptions
): Result.Result<string, TargetError> =>
  withAffordableGuards(dialect, (dialect) =>
    Result.map(prepare(Object.values(exprs), dialect, options), (program) => {
      const { from, keep = [] } = options
      const titles = [...keep.map((column) => partsOf(column).at(-1) ?? ""), ...Object.keys(exprs)]
      checkDistinct(dialect, titles.length === 0 ? [""] : titles, false)
      if (titles.length > dialect.maxColumns) abort(tooManyColumns(dialect))
      const aliases = titles.map((title) => quoted(dialect, title, true))
      const kept = keep.map((column, i) => [aliases[i], quoted(dialect, column)] as const)
      const source = typeof from === "object" && "sql" in from ? from.sql : quoted(dialect, from)
      const stages = stagesOf(program, dialect, dialect.maxStages, keep.length, limitsOf(options))
      const prefix = freshPrefix([...program.texts, ...aliases, source])
      const results = program.outputs.map((output, i) => [aliases[keep.length + i], output] as const)
      return withinSize(dialect, printStages(dialect, stages, prefix, results, source, kept, "\n"))
    })
  )
