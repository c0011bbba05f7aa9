/** Reads the two JSON forms. A recursive Schema would overflow the stack, and would not keep sharing. */
import * as Result from "effect/Result"
import * as SchemaIssue from "effect/SchemaIssue"
import { blank } from "../../expr/header.ts"
import type { Branch, Expr } from "../../expr/model.ts"
import * as node from "../../expr/node.ts"
import { bulkOfLength, mostBulk } from "../bulk.ts"
import type { Language } from "../language.ts"
import {
  bulkFault,
  callFlaw,
  Flaw,
  invalid,
  type Keys,
  limitFault,
  numberIn,
  type Outcome,
  shown,
  tooLargeForTree,
  treeFault,
  variableFault
} from "./faults.ts"

type Fields = Readonly<Record<string, unknown>>

const wrong = (key: string, value: unknown, expected: string): Flaw =>
  new Flaw(
    [key],
    value === undefined ? new SchemaIssue.MissingKey(undefined) : `Expected ${expected}, got ${shown(value)}`
  )

const isRecord = (value: unknown): value is Fields =>
  typeof value === "object" && value !== null && !Array.isArray(value)

const excess = (entry: Fields, known: ReadonlyArray<string>): Flaw | undefined => {
  const key = Object.keys(entry).find((field) => !known.includes(field))
  return key === undefined ? undefined : new Flaw([key], "Unexpected key")
}

const FIELDS: Readonly<Record<string, ReadonlyArray<string> | undefined>> = {
  Num: ["_tag", "exact"],
  Var: ["_tag", "name"],
  Const: ["_tag", "name"],
  Neg: ["_tag", "operand"],
  Call: ["_tag", "name", "args"]
}

/** Reads the entries of one document. */
class Entries {
  readonly #language: Language
  /** Whether a field that the node does not have is a flaw. */
  readonly #isStrict: boolean
  /** The bulk that may still be read. */
  #room: number

  constructor(language: Language, isStrict: boolean) {
    this.#language = language
    this.#isStrict = isStrict
    this.#room = mostBulk(language.limits)
  }

  /** A finished leaf, or the children that are still to be read. */
  read(entry: unknown): Expr | Array<unknown> | Flaw {
    if (!isRecord(entry)) {
      const issue = entry === undefined ? new SchemaIssue.MissingKey(undefined) : `Expected a node, got ${shown(entry)}`
      return new Flaw([], issue)
    }
    const outcome = this.#record(entry)
    if (!this.#isStrict || outcome instanceof Flaw) return outcome
    return excess(entry, FIELDS[entry._tag as string] ?? ["_tag", "left", "right"]) ?? outcome
  }

  #record(entry: Fields): Expr | Array<unknown> | Flaw {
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
        if (typeof name !== "string") return wrong("name", name, "a string")
        const fault = variableFault(this.#language, name)
        return this.#take(name.length) ?? (fault === undefined ? node.variable(name) : new Flaw(["name"], fault))
      }
      case "Num": {
        const { exact } = entry
        if (typeof exact !== "string") return wrong("exact", exact, "a decimal number in a string")
        const number = this.#take(exact.length) ?? numberIn(this.#language, exact)
        return typeof number === "string" ? new Flaw(["exact"], number) : number
      }
      case "Const": {
        const { name } = entry
        return name === "pi" || name === "e" ? node.constant(name) : wrong("name", name, '"pi" or "e"')
      }
      case "Neg":
        return [entry.operand]
      case "Call": {
        const { args, name } = entry
        if (typeof name !== "string") return wrong("name", name, "a string")
        if (!Array.isArray(args)) return wrong("args", args, "an array")
        return this.#take(name.length + args.length) ?? callFlaw(this.#language, name, args.length) ?? Array.from(args)
      }
      default:
        return wrong("_tag", tag, "Num, Var, Const, Neg, Add, Sub, Mul, Div, Pow or Call")
    }
  }

  /** Counts so many characters or arguments, before the work of reading them. */
  #take(length: number): Flaw | undefined {
    this.#room -= bulkOfLength(length)
    return this.#room < 0 ? new Flaw([], bulkFault(this.#language)) : undefined
  }
}

/** An entry that `Entries` has found to have children. */
type Parent = Branch<unknown>

const keysOfChild = ({ _tag }: Parent, position: number): Keys =>
  _tag === "Call" ? ["args", position] : _tag === "Neg" ? ["operand"] : [position === 0 ? "left" : "right"]

/** Reads the flat form. */
export const readDag = (language: Language, document: unknown, strict: boolean): Outcome<Expr> => {
  if (!isRecord(document)) return new Flaw([], `Expected { version, nodes }, got ${shown(document)}`).below()
  const { nodes: entries, version } = document
  if (version !== 1) return wrong("version", version, "version 1").below()
  if (!Array.isArray(entries)) return wrong("nodes", entries, "an array").below()
  if (entries.length === 0) return new Flaw(["nodes"], "Expected at least one node").below()
  if (entries.length > language.limits.nodes) return new Flaw(["nodes"], limitFault(language, "nodes")).below()
  const extra = strict ? excess(document, ["version", "nodes"]) : undefined
  if (extra !== undefined) return extra.below()

  const nodes = blank<Expr>(entries.length)
  const reader = new Entries(language, strict)
  for (let i = 0; i < entries.length; i++) {
    const read = reader.read(entries[i])
    if (!Array.isArray(read)) {
      if (!node.isExpr(read)) return read.below("nodes", i)
      nodes[i] = read
      continue
    }
    const parent = entries[i] as Parent
    for (let position = 0; position < read.length; position++) {
      const index = read[position]
      if (typeof index !== "number" || !Number.isInteger(index) || index < 0 || index >= i) {
        const { issue } = wrong("", index, "the index of an earlier node")
        return new Flaw(keysOfChild(parent, position), issue).below("nodes", i)
      }
      read[position] = nodes[index]
    }
    nodes[i] = node.build(parent, read as Array<Expr>)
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
  readonly above: Frame | undefined
  readonly depth: number
}

/** The failure for a flaw in the next child of a frame. */
const flawBelow = (frame: Frame | undefined, { issue, keys }: Flaw): Outcome<never> => {
  const steps = [keys]
  for (; frame !== undefined; frame = frame.above) steps.push(keysOfChild(frame.entry, frame.done))
  return new Flaw(steps.reverse().flat(), issue).below()
}

/** Reads the nested form. An object that stands in several places becomes one node. */
export const readTree = (language: Language, document: unknown, strict: boolean): Outcome<Expr> => {
  const { nesting, nodes } = language.limits
  const reader = new Entries(language, strict)
  const frames = new Map<unknown, Frame>()
  let top: Frame | undefined
  for (let entry = document, count = 1; ; entry = top.children[top.done], count++) {
    if (count > nodes) return Result.fail(invalid(tooLargeForTree(language, "nodes")))
    const depth: number = top === undefined ? 0 : top.depth + 1
    const read = depth > nesting ? new Flaw([], limitFault(language, "nesting")) : reader.read(entry)
    let finished: Expr | undefined
    if (Array.isArray(read)) {
      const known = frames.get(entry)
      finished = known?.built
      if (known === undefined) {
        top = { entry: entry as Parent, children: read, done: 0, built: undefined, above: top, depth }
        frames.set(entry, top)
      } else if (finished === undefined) return flawBelow(top, new Flaw([], "This node contains itself"))
    } else if (node.isExpr(read)) finished = read
    else return flawBelow(top, read)

    for (; top !== undefined; top = top.above) {
      if (finished !== undefined) top.children[top.done++] = finished
      if (top.done < top.children.length) break
      finished = top.built = node.build(top.entry, top.children as Array<Expr>)
    }
    if (top === undefined) {
      const fault = treeFault(language, finished as Expr)
      return fault === undefined ? Result.succeed(finished as Expr) : Result.fail(invalid(fault))
    }
  }
}
