/** What a formula is made of. */
import { NodeInspectSymbol } from "effect/Inspectable"
import { pipeArguments } from "effect/Pipeable"
import type { DateTime } from "effect/DateTime"
import type * as Result from "effect/Result"
import { wrongArgument } from "../core/arguments.ts"
import type { Limits } from "../core/limits.ts"
import { clip } from "../core/names.ts"
import type { Expr } from "../expr/model.ts"
import type { Table } from "../functions/table.ts"
import type { Fraction } from "../number/rational/fraction.ts"
import type { Calendar } from "./calendar.ts"
import type { Arithmetic, Typed } from "./check/tree.ts"
import type { Value } from "./evaluate/evaluation.ts"
import type { Failure } from "./evaluate/failure.ts"

/** The functions and the limits of a formula or a model. */
export interface Settings {
  readonly functions: Table
  readonly limits: Limits
}

/** How the value of a formula is handed out. */
export interface Returns {
  readonly form: "BigDecimal" | "number" | "boolean" | "string" | "Date" | "DateTime"
  /** The texts that it may be, if the Schema for the result lists them. The checker lets no other pass. */
  readonly choices?: ReadonlyArray<string> | undefined
  /** The checks of the Schema for the result, if it has any. */
  readonly allows?: ((value: unknown) => boolean) | undefined
}

/** What a formula keeps of its language. */
export interface FormulaSettings extends Settings {
  readonly calendar: Calendar
  readonly returns: Returns
  /** Whether no Schema says which keys of a record count, so that one named `e` or `pi` was meant for the formula. */
  readonly isOpen?: boolean
  /** Whether its text was written anew by `substitute`. Only the spans of its root are in that text. */
  readonly isComposed?: boolean
}

/** A formula. Only its text, its expression and its functions are public. */
export abstract class Parts {
  readonly text: string
  readonly expr: Expr
  readonly #root: Arithmetic
  readonly #settings: FormulaSettings

  constructor(text: string, root: Arithmetic, settings: FormulaSettings) {
    this.text = text
    this.expr = root.expr
    Object.defineProperties(this, { text: { writable: false }, expr: { writable: false } })
    this.#root = root
    this.#settings = settings
  }

  /** The value of a node that reads no field. */
  abstract valueOfConstant(node: Typed, now: Date | DateTime | undefined): Value | Failure

  /** The fraction that an expression without variables is. */
  abstract fractionOf(expr: Expr, limits: Limits): Result.Result<Fraction, { readonly _tag: string }>

  /** The typed tree. */
  get root(): Arithmetic {
    return this.#root
  }

  get settings(): FormulaSettings {
    return this.#settings
  }

  get functions(): Table {
    return this.#settings.functions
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

/** The parts of a formula that a user passed. */
export const partsOf = (formula: unknown): Parts => {
  if (formula instanceof Parts) return formula
  if (typeof formula === "string") throw new TypeError(`${wrongArgument("a Formula", formula).message}. Parse it first`)
  if (typeof formula !== "object" || formula === null) throw wrongArgument("a Formula", formula)
  throw new TypeError("Expected a Formula. A copy of one is none: send its text, and read that with its language")
}
