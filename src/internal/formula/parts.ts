/** What a formula is made of. */
import { NodeInspectSymbol } from "effect/Inspectable"
import { pipeArguments } from "effect/Pipeable"
import type { Limits } from "../core/limits.ts"
import type { Expr, Path } from "../expr/model.ts"
import { clip } from "../core/names.ts"
import type { Table } from "../functions/table.ts"
import type { Span } from "../parser/index.ts"
import type { Input } from "./language/input.ts"

/** What a formula keeps of its language. */
export interface Settings {
  readonly functions: Table
  readonly limits: Limits
  /** Whether no Schema says which keys of a record count, so that one named `e` or `pi` was meant for the formula. */
  readonly isOpen?: boolean
}

/** A formula. Only its text, its expression and its functions are public. */
export class Parts {
  readonly text: string
  readonly expr: Expr
  readonly #inputs: ReadonlyMap<string, Input>
  readonly #settings: Settings
  readonly #locate: (path: Path) => Span

  constructor(
    text: string,
    expr: Expr,
    inputs: ReadonlyMap<string, Input>,
    settings: Settings,
    locate: (path: Path) => Span
  ) {
    this.text = text
    this.expr = expr
    Object.defineProperties(this, { text: { writable: false }, expr: { writable: false } })
    this.#inputs = inputs
    this.#settings = settings
    this.#locate = locate
  }

  /** What each variable of the expression stands for. */
  get inputs(): ReadonlyMap<string, Input> {
    return this.#inputs
  }

  get functions(): Table {
    return this.#settings.functions
  }

  get limits(): Limits {
    return this.#settings.limits
  }

  get isOpen(): boolean {
    return this.#settings.isOpen === true
  }

  locate(path: Path): Span {
    return this.#locate(path)
  }

  // This also keeps reactive frameworks from wrapping a formula in a proxy, which would hide its private fields.
  get [Symbol.toStringTag](): string {
    return "Formula"
  }

  [NodeInspectSymbol](): string {
    return `Formula(${clip(this.text, 200)})`
  }

  toString(): string {
    return this.text
  }

  toJSON(): string {
    return this.text
  }

  pipe(): never {
    return pipeArguments(this, arguments) as never
  }
}
