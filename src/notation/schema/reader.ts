/** Reads the two JSON forms. A recursive Schema would overflow the stack, and would not keep sharing. */
import * as Result from "effect/Result"
import * as SchemaIssue from "effect/SchemaIssue"
import { formatDecimal } from "../../number/decimal.ts"
import { accepts, describeArity } from "../../functions/definition.ts"
import { heightOf } from "../../expr/hash.ts"
import { blank, type Schedule, sizeOf } from "../../expr/header.ts"
import { describeLimit, type Limits } from "../../expr/limits.ts"
import type { Branch, Expr, Num } from "../../expr/model.ts"
import { clip } from "../../expr/names.ts"
import * as node from "../../expr/node.ts"
import { childrenOf, schedule } from "../../expr/traversal.ts"
import { BULK_ADVICE, bulkOf, bulkOfLength, mostBulk } from "../bulk.ts"
import { type Language, readLiteral } from "../language.ts"

type Keys = ReadonlyArray<PropertyKey>
type Fields = Readonly<Record<string, unknown>>

/** A value, or the issue with the input. */
export type Outcome<A> = Result.Result<A, SchemaIssue.Issue>

/** An issue that is only a message. */
export const invalid = (message: string): SchemaIssue.Issue => new SchemaIssue.InvalidValue({ message })

/** What is wrong with one entry, and in which of its fields. */
class Flaw {
  readonly keys: Keys
  readonly issue: SchemaIssue.Issue

  constructor(keys: Keys, issue: string | SchemaIssue.Issue) {
    this.keys = keys
    this.issue = typeof issue === "string" ? invalid(issue) : issue
  }

  below(...keys: Keys): Outcome<never> {
    const path = [...keys, ...this.keys]
    return Result.fail(path.length === 0 ? this.issue : new SchemaIssue.Pointer(path, this.issue))
  }
}

const shown = (value: unknown): string =>
  typeof value === "string"
    ? `"${clip(value)}"`
    : typeof value === "number" || typeof value === "boolean" || value === null
      ? String(value)
      : Array.isArray(value)
        ? "an array"
        : `a value of type ${typeof value}`

const wrong = (key: string, value: unknown, expected: string): Flaw =>
  new Flaw(
    [key],
    value === undefined ? new SchemaIssue.MissingKey(undefined) : `Expected ${expected}, got ${shown(value)}`
  )

const isRecord = (value: unknown): value is Fields =>
  typeof value === "object" && value !== null && !Array.isArray(value)

const pastLimit = (limit: keyof Limits, { limits }: Language): string => describeLimit(limit, limits[limit])

/** The message for too much bulk. */
export const pastBulk = (language: Language): string => `${pastLimit("nodes", language)}. ${BULK_ADVICE}`

const lengthOf = (value: unknown): number => (typeof value === "string" || Array.isArray(value) ? value.length : 0)

/** The bulk of an entry, which is known before the work of reading it. */
const bulkOfEntry = (entry: unknown): number => {
  if (!isRecord(entry)) return 0
  if (entry._tag === "Num") return bulkOfLength(lengthOf(entry.exact))
  if (entry._tag === "Var") return bulkOfLength(lengthOf(entry.name))
  return entry._tag === "Call" ? bulkOfLength(lengthOf(entry.name) + lengthOf(entry.args)) : 0
}

const numberIn = (language: Language, text: string): Expr | string => {
  const literal = readLiteral(text, language.limits.digits)
  if (typeof literal !== "string") return literal
  return literal === "too long" ? pastLimit("digits", language) : `Expected a decimal number, got ${shown(text)}`
}

const variableFault = ({ variables }: Language, name: string): string | undefined =>
  variables?.has(name) === false ? `Unknown variable ${shown(name)}` : undefined

const callFlaw = ({ functions }: Language, name: string, count: number): Flaw | undefined => {
  const arity = functions.get(name)?.arity
  if (arity === undefined) return new Flaw(["name"], `Unknown function ${shown(name)}`)
  return accepts(arity, count) ? undefined : new Flaw(["args"], describeArity(clip(name), arity, count))
}

/** One entry: a finished leaf, or a layer whose children are still to be read. */
const readLayer = (language: Language, entry: unknown): Expr | Branch<unknown> | Flaw => {
  if (!isRecord(entry)) {
    return new Flaw(
      [],
      entry === undefined ? new SchemaIssue.MissingKey(undefined) : `Expected a node, got ${shown(entry)}`
    )
  }
  const { _tag, name } = entry
  switch (_tag) {
    case "Num": {
      if (typeof entry.exact !== "string") return wrong("exact", entry.exact, "a decimal number in a string")
      const number = numberIn(language, entry.exact)
      return typeof number === "string" ? new Flaw(["exact"], number) : number
    }
    case "Var": {
      if (typeof name !== "string") return wrong("name", name, "a string")
      const fault = variableFault(language, name)
      return fault === undefined ? node.variable(name) : new Flaw(["name"], fault)
    }
    case "Const":
      return name === "pi" || name === "e" ? node.constant(name) : wrong("name", name, '"pi" or "e"')
    case "Neg":
      return { _tag, operand: entry.operand }
    case "Add":
    case "Sub":
    case "Mul":
    case "Div":
    case "Pow":
      return { _tag, left: entry.left, right: entry.right } as Branch<unknown>
    case "Call": {
      const { args } = entry
      if (typeof name !== "string") return wrong("name", name, "a string")
      if (!Array.isArray(args)) return wrong("args", args, "an array")
      return callFlaw(language, name, args.length) ?? { _tag, name, args }
    }
    default:
      return wrong("_tag", _tag, "Num, Var, Const, Neg, Add, Sub, Mul, Div, Pow or Call")
  }
}

const excess = (entry: unknown, known: ReadonlyArray<string>): Flaw | undefined => {
  const key = Object.keys(entry as Fields).find((field) => !known.includes(field))
  return key === undefined ? undefined : new Flaw([key], "Unexpected key")
}

/** Like `readLayer`; when `strict`, a field that the node does not have is a flaw too. */
const readEntry = (language: Language, entry: unknown, strict: boolean): Expr | Branch<unknown> | Flaw => {
  const layer = readLayer(language, entry)
  if (!strict || layer instanceof Flaw) return layer
  return (
    excess(
      entry,
      Object.keys(layer).filter((key) => key !== "value")
    ) ?? layer
  )
}

const keysOfChild = ({ _tag }: Branch<unknown>, position: number): Keys =>
  _tag === "Call" ? ["args", position] : _tag === "Neg" ? ["operand"] : [position === 0 ? "left" : "right"]

/** Reads the flat form. */
export const readDag = (language: Language, document: unknown, strict: boolean): Outcome<Expr> => {
  if (!isRecord(document)) return new Flaw([], `Expected { version, nodes }, got ${shown(document)}`).below()
  const { nodes: entries, version } = document
  if (version !== 1) return wrong("version", version, "version 1").below()
  if (!Array.isArray(entries)) return wrong("nodes", entries, "an array").below()
  if (entries.length === 0) return new Flaw(["nodes"], "Expected at least one node").below()
  if (entries.length > language.limits.nodes) return new Flaw(["nodes"], pastLimit("nodes", language)).below()
  const extra = strict ? excess(document, ["version", "nodes"]) : undefined
  if (extra !== undefined) return extra.below()

  const nodes = blank<Expr>(entries.length)
  let room = mostBulk(language.limits)
  for (let i = 0; i < entries.length; i++) {
    room -= bulkOfEntry(entries[i])
    if (room < 0) return new Flaw([], pastBulk(language)).below("nodes", i)
    const layer = readEntry(language, entries[i], strict)
    if (layer instanceof Flaw) return layer.below("nodes", i)
    if (node.isExpr(layer)) {
      nodes[i] = layer
      continue
    }
    const indexes = childrenOf(layer)
    const children = blank<Expr>(indexes.length)
    for (let position = 0; position < indexes.length; position++) {
      const index = indexes[position]
      if (typeof index !== "number" || !Number.isInteger(index) || index < 0 || index >= i) {
        const { issue } = wrong("", index, "the index of an earlier node")
        return new Flaw(keysOfChild(layer, position), issue).below("nodes", i)
      }
      children[position] = nodes[index]
    }
    nodes[i] = node.build(layer, children)
  }
  return Result.succeed(nodes[nodes.length - 1])
}

const tooLargeForTree = (limit: keyof Limits, language: Language): string =>
  `${pastLimit(limit, language)}. ExprSchema.Dag has no depth limit, and writes a shared node once`

/** Why an expression is too large for the nested form, if it is. */
export const treeFault = (language: Language, expr: Expr): string | undefined => {
  const limit =
    sizeOf(expr) > language.limits.nodes ? "nodes" : heightOf(expr) > language.limits.nesting ? "nesting" : undefined
  return limit && tooLargeForTree(limit, language)
}

const CYCLE = new Flaw([], "This node contains itself")

/** Reads the nested form. An object that stands in several places becomes one node. */
export const readTree = (language: Language, document: unknown, strict: boolean): Outcome<Expr> => {
  const open: Array<{ entry: unknown; layer: Branch<unknown>; children: Array<Expr> }> = []
  const seen = new Map<unknown, Expr | Flaw>()
  let room = mostBulk(language.limits)
  for (let entry = document, count = 1; ; count++) {
    if (count > language.limits.nodes) return Result.fail(invalid(tooLargeForTree("nodes", language)))
    room -= bulkOfEntry(entry)
    if (room < 0) return Result.fail(invalid(pastBulk(language)))
    const tooDeep = open.length > language.limits.nesting
    const layer = tooDeep
      ? new Flaw([], pastLimit("nesting", language))
      : (seen.get(entry) ?? readEntry(language, entry, strict))
    if (layer instanceof Flaw) {
      const path = open.flatMap((frame) => keysOfChild(frame.layer, frame.children.length))
      return new Flaw([...path, ...layer.keys], layer.issue).below()
    }
    let finished = node.isExpr(layer) ? layer : undefined
    if (!node.isExpr(layer)) {
      open.push({ entry, layer, children: [] })
      seen.set(entry, CYCLE)
    }
    for (;;) {
      const top = open.at(-1)
      if (top === undefined) {
        const fault = treeFault(language, finished as Expr)
        return fault === undefined ? Result.succeed(finished as Expr) : Result.fail(invalid(fault))
      }
      if (finished !== undefined) top.children.push(finished)
      const below = childrenOf(top.layer)
      entry = below[top.children.length]
      if (top.children.length < below.length) break
      finished = node.build(top.layer, top.children)
      seen.set(top.entry, finished)
      open.pop()
    }
  }
}

const surelyFits = ({ limits }: Language, { exact, value }: Num): boolean =>
  Math.abs(value) < 1e20 && Math.abs(exact.scale) + 20 <= limits.digits

/** Why the language does not have a node, if it does not. */
export const nodeIssue = (language: Language, current: Expr): SchemaIssue.Issue | undefined => {
  if (current._tag === "Call") return callFlaw(language, current.name, current.args.length)?.issue
  const fault =
    current._tag === "Var"
      ? variableFault(language, current.name)
      : current._tag === "Num" && !surelyFits(language, current)
        ? numberIn(language, formatDecimal(current.exact))
        : undefined
  return typeof fault === "string" ? invalid(fault) : undefined
}

/** The schedule of an expression, if the language has all of it. What fails this would not be read back, so it is never written. */
export const admit = (language: Language, expr: Expr): Outcome<Schedule> => {
  const plan = schedule(expr)
  const { nodes } = plan
  if (nodes.length > language.limits.nodes) return Result.fail(invalid(pastLimit("nodes", language)))
  let room = mostBulk(language.limits)
  for (const current of nodes) {
    room -= bulkOf(current)
    const issue = room < 0 ? invalid(pastBulk(language)) : nodeIssue(language, current)
    if (issue !== undefined) return Result.fail(issue)
  }
  return Result.succeed(plan)
}
