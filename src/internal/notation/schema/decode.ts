/** Decodes the two JSON forms with loops. A recursive Schema would overflow the stack and lose sharing. */
import * as Result from "effect/Result"
import * as SchemaIssue from "effect/SchemaIssue"
import { blank } from "../../expr/header.ts"
import type { Branch, Expr } from "../../expr/model.ts"
import * as node from "../../expr/node.ts"
import { extraSizeOfLength, maxExtraSize } from "../extra-size.ts"
import type { Language } from "../language.ts"
import {
  extraSizeMessage,
  callError,
  EntryError,
  invalid,
  type JsonPath,
  limitMessage,
  decodeNumber,
  type SchemaResult,
  describeValue,
  tooLargeForTree,
  treeSizeError,
  variableError
} from "./errors.ts"

type Fields = Readonly<Record<string, unknown>>

const fieldError = (key: string, value: unknown, expected: string): EntryError =>
  new EntryError(
    [key],
    value === undefined ? new SchemaIssue.MissingKey(undefined) : `Expected ${expected}, got ${describeValue(value)}`
  )

/** Whether a value is a JSON object. */
export const isRecord = (value: unknown): value is Fields =>
  typeof value === "object" && value !== null && !Array.isArray(value)

const excess = (entry: Fields, known: ReadonlyArray<string>): EntryError | undefined => {
  const key = Object.keys(entry).find((field) => !known.includes(field))
  return key === undefined ? undefined : new EntryError([key], "Unexpected key")
}

const FIELDS: Readonly<Record<string, ReadonlyArray<string> | undefined>> = {
  Num: ["_tag", "exact"],
  Var: ["_tag", "name"],
  Const: ["_tag", "name"],
  Neg: ["_tag", "operand"],
  Call: ["_tag", "name", "args"]
}

/** Decodes the entries of one document, each without its children. */
class EntryDecoder {
  readonly #language: Language
  /** Whether an unknown field is an error. */
  readonly #isStrict: boolean
  /** The extra size that the remaining entries may have. */
  #remainingSize: number

  constructor(language: Language, isStrict: boolean) {
    this.#language = language
    this.#isStrict = isStrict
    this.#remainingSize = maxExtraSize(language.limits)
  }

  /** A finished leaf, or the children that are still to be read. */
  decode(entry: unknown): Expr | Array<unknown> | EntryError {
    if (!isRecord(entry)) {
      const issue =
        entry === undefined ? new SchemaIssue.MissingKey(undefined) : `Expected a node, got ${describeValue(entry)}`
      return new EntryError([], issue)
    }
    const outcome = this.#record(entry)
    if (!this.#isStrict || outcome instanceof EntryError) return outcome
    return excess(entry, FIELDS[entry._tag as string] ?? ["_tag", "left", "right"]) ?? outcome
  }

  #record(entry: Fields): Expr | Array<unknown> | EntryError {
    const tag = entry._tag
    switch (tag) {
      case "Add":
      case "Sub":
      case "Mul":
      case "Div":
      case "Pow":
        return [entry.left, entry.right]
      case "Var": {
        const { name } = entry
        if (typeof name !== "string") return fieldError("name", name, "a string")
        const message = variableError(this.#language, name)
        return (
          this.#charge(name.length) ?? (message === undefined ? node.variable(name) : new EntryError(["name"], message))
        )
      }
      case "Num": {
        const { exact } = entry
        if (typeof exact !== "string") return fieldError("exact", exact, "a decimal number in a string")
        const number = this.#charge(exact.length) ?? decodeNumber(this.#language, exact)
        return typeof number === "string" ? new EntryError(["exact"], number) : number
      }
      case "Const": {
        const { name } = entry
        return name === "pi" || name === "e" ? node.constant(name) : fieldError("name", name, '"pi" or "e"')
      }
      case "Neg":
        return [entry.operand]
      case "Call": {
        const { args, name } = entry
        if (typeof name !== "string") return fieldError("name", name, "a string")
        if (!Array.isArray(args)) return fieldError("args", args, "an array")
        return (
          this.#charge(name.length + args.length) ?? callError(this.#language, name, args.length) ?? Array.from(args)
        )
      }
      default:
        return fieldError("_tag", tag, "Num, Var, Const, Neg, Add, Sub, Mul, Div, Pow or Call")
    }
  }

  /** Charges for `length` characters or arguments, before the work of decoding them. */
  #charge(length: number): EntryError | undefined {
    this.#remainingSize -= extraSizeOfLength(length)
    return this.#remainingSize < 0 ? new EntryError([], extraSizeMessage(this.#language)) : undefined
  }
}

/** An entry that `EntryDecoder` has found to have children. */
type Parent = Branch<unknown>

const keysOfChild = ({ _tag }: Parent, position: number): JsonPath =>
  _tag === "Call" ? ["args", position] : _tag === "Neg" ? ["operand"] : [position === 0 ? "left" : "right"]

/** Decodes the flat form. */
export const decodeDag = (language: Language, document: unknown, strict: boolean): SchemaResult<Expr> => {
  if (!isRecord(document))
    return new EntryError([], `Expected { version, nodes }, got ${describeValue(document)}`).failAt()
  const { nodes: entries, version } = document
  if (version !== 1) return fieldError("version", version, "version 1").failAt()
  if (!Array.isArray(entries)) return fieldError("nodes", entries, "an array").failAt()
  if (entries.length === 0) return new EntryError(["nodes"], "Expected at least one node").failAt()
  if (entries.length > language.limits.nodes) return new EntryError(["nodes"], limitMessage(language, "nodes")).failAt()
  const extra = strict ? excess(document, ["version", "nodes"]) : undefined
  if (extra !== undefined) return extra.failAt()

  const nodes = blank<Expr>(entries.length)
  const decoder = new EntryDecoder(language, strict)
  for (let i = 0; i < entries.length; i++) {
    const decoded = decoder.decode(entries[i])
    if (!Array.isArray(decoded)) {
      if (!node.isExpr(decoded)) return decoded.failAt("nodes", i)
      nodes[i] = decoded
      continue
    }
    const parent = entries[i] as Parent
    for (let position = 0; position < decoded.length; position++) {
      const index = decoded[position]
      if (typeof index !== "number" || !Number.isInteger(index) || index < 0 || index >= i) {
        const { issue } = fieldError("", index, "the index of an earlier node")
        return new EntryError(keysOfChild(parent, position), issue).failAt("nodes", i)
      }
      decoded[position] = nodes[index]
    }
    nodes[i] = node.build(parent, decoded as Array<Expr>)
  }
  return Result.succeed(nodes[nodes.length - 1])
}

/** An entry of the nested form that has children. */
interface Frame {
  readonly entry: Parent
  /** The first `done` are nodes already, and the rest still entries. */
  readonly children: Array<unknown>
  done: number
  /** Its node, once all its children are read. */
  built: Expr | undefined
  readonly parent: Frame | undefined
  readonly depth: number
}

/** Fails with an error in the next child of a frame, with its path from the root. */
const failInChild = (frame: Frame | undefined, { issue, keys }: EntryError): SchemaResult<never> => {
  const steps = [keys]
  for (; frame !== undefined; frame = frame.parent) steps.push(keysOfChild(frame.entry, frame.done))
  return new EntryError(steps.reverse().flat(), issue).failAt()
}

/** Decodes the nested form. An object that occurs several times becomes one shared node. */
export const decodeTree = (language: Language, document: unknown, strict: boolean): SchemaResult<Expr> => {
  const { nesting, nodes } = language.limits
  const decoder = new EntryDecoder(language, strict)
  const frames = new Map<unknown, Frame>()
  let top: Frame | undefined
  for (let entry = document, count = 1; ; entry = top.children[top.done], count++) {
    if (count > nodes) return Result.fail(invalid(tooLargeForTree(language, "nodes")))
    const depth: number = top === undefined ? 0 : top.depth + 1
    const decoded = depth > nesting ? new EntryError([], limitMessage(language, "nesting")) : decoder.decode(entry)
    let finished: Expr | undefined
    if (Array.isArray(decoded)) {
      const known = frames.get(entry)
      finished = known?.built
      if (known === undefined) {
        top = { entry: entry as Parent, children: decoded, done: 0, built: undefined, parent: top, depth }
        frames.set(entry, top)
      } else if (finished === undefined) return failInChild(top, new EntryError([], "This node contains itself"))
    } else if (node.isExpr(decoded)) finished = decoded
    else return failInChild(top, decoded)

    for (; top !== undefined; top = top.parent) {
      if (finished !== undefined) top.children[top.done++] = finished
      if (top.done < top.children.length) break
      finished = top.built = node.build(top.entry, top.children as Array<Expr>)
    }
    if (top === undefined) {
      const message = treeSizeError(language, finished as Expr)
      return message === undefined ? Result.succeed(finished as Expr) : Result.fail(invalid(message))
    }
  }
}
