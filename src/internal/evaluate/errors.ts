/** The ways in which a subexpression can fail to have a value. */
import type { Call, Expr, Path } from "../expr/model.ts"
import { clip, nearest } from "../core/names.ts"
import { variable } from "../expr/node.ts"
import { TaggedError } from "../core/tagged-error.ts"
import { brief } from "../expr/printer.ts"
import { accepts, type Arity, describeArity, MAX_ARGUMENTS } from "../functions/definition.ts"
import { definitionOf, type Table } from "../functions/table.ts"

/** Where in an expression an error is. */
export interface ErrorSite {
  /** The offending subexpression. */
  readonly expr: Expr
  /** The path to it from the root. `Infix.locate` turns this into a place in the text. */
  readonly path: Path
}

/** What every error about a subexpression holds. */
export interface ErrorFields extends ErrorSite {
  readonly message: string
}

/** What an error about a variable holds. */
export interface AboutVariable {
  /** The variable's name, exactly. */
  readonly variable: string
  /** The same, with control characters escaped. It takes the place of `Error.name`. */
  readonly name: string
}

/** What an error about a call holds. */
export interface AboutCall {
  /** The function's name, exactly. */
  readonly callee: string
  /** The same, with control characters escaped. It takes the place of `Error.name`. */
  readonly name: string
}

/** A divisor is zero: in `a / b`, in `a % b`, or in 0 to a negative power. */
export class DivisionByZero extends TaggedError("DivisionByZero")<ErrorFields> {
  /** Only `Algebra` gives this: its result, with the division left in place. One handler can thus take both errors. */
  declare readonly partial?: Expr

  constructor(site: ErrorSite) {
    super({ ...site, message: `Division by zero in ${brief(site.expr)}` })
  }
}

/**
 * A function or a power has no real value for its arguments. If a user's function threw, that is the `cause`. In `args`,
 * NaN stands for an argument that a body had not needed.
 */
export class DomainError extends TaggedError("DomainError")<
  ErrorFields & { readonly args: ReadonlyArray<number>; readonly cause?: unknown }
> {
  constructor(site: ErrorSite, args: ReadonlyArray<number>, thrown?: { readonly cause: unknown }) {
    const given = `${args.length === 1 ? "its argument is" : "its arguments are"} ${clip(args.join(", "), 80)}`
    const message = `${brief(site.expr)} has no ${args.length === 0 ? "value" : `real value when ${given}`}`
    super({ ...site, ...thrown, args, message })
  }
}

/** A value is too large for a double, and the result depends on it. */
export class Overflow extends TaggedError("Overflow")<ErrorFields> {
  constructor(site: ErrorSite) {
    super({ ...site, message: `The value of ${brief(site.expr)} is too large` })
  }
}

const didYouMean = (name: string, candidates: Iterable<string>): string => {
  const near = nearest(name, candidates)
  return near === undefined || near === name ? "" : `. Did you mean ${clip(near)}?`
}

/** A variable has no value. */
export class UnboundVariable extends TaggedError("UnboundVariable")<ErrorFields & AboutVariable> {
  constructor(site: ErrorSite, name: string, bound: Iterable<string>) {
    super({
      ...site,
      name,
      variable: name,
      message: `The variable ${brief(variable(name))} has no value${didYouMean(name, bound)}`
    })
  }
}

/** A variable's value is not a finite number, or `e` or `pi` was given a value while the formula uses the constant. */
export class InvalidBinding extends TaggedError("InvalidBinding")<
  ErrorFields & AboutVariable & { readonly value: unknown }
> {
  constructor(site: ErrorSite, name: string, value: unknown, wanted = "a finite number") {
    const other = typeof value === "string" ? `the text "${clip(value)}"` : `a value of type ${typeof value}`
    const given = typeof value === "number" || value === null ? String(value) : other
    const message =
      site.expr._tag === "Const"
        ? `${name} is a constant here, so it cannot be given a value. For a variable, write \`${name}\` in backticks or list it in the option variables`
        : `The variable ${brief(variable(name))} must be ${wanted}, not ${given}`
    super({ ...site, name, variable: name, value, message })
  }
}

/** The table has no such function, or has it without a value. */
export class UnknownFunction extends TaggedError("UnknownFunction")<ErrorFields & AboutCall> {
  constructor(site: ErrorSite, name: string, functions: Table) {
    const names = Array.from(functions, (definition) => definition.name)
    const lack =
      functions.get(name)?.body === undefined
        ? "is defined without a way to evaluate it"
        : "has a body that throws, calls itself, or makes a call that has no meaning in its table"
    const message = names.includes(name)
      ? `The function ${clip(name)} ${lack}`
      : `Unknown function ${clip(name)}${didYouMean(name, names)}`
    super({ ...site, name, callee: name, message })
  }
}

/** A function has too few or too many arguments. */
export class WrongArity extends TaggedError("WrongArity")<
  ErrorFields & AboutCall & { readonly expected: Arity; readonly actual: number }
> {
  constructor(site: ErrorSite, name: string, expected: Arity, actual: number) {
    super({ ...site, name, callee: name, expected, actual, message: describeArity(clip(name), expected, actual) })
  }
}

/** Why a call cannot be used: its arity is wrong, or else the table lacks what is needed. */
export const callError = (site: ErrorSite, functions: Table): UnknownFunction | WrongArity => {
  const expr = site.expr as Call
  const declared = functions.get(expr.name)?.arity
  const isTooLong =
    typeof declared === "object" && definitionOf(expr, functions) === undefined && expr.args.length > MAX_ARGUMENTS
  const arity = isTooLong ? { min: declared.min, max: Math.min(declared.max, MAX_ARGUMENTS) } : declared
  return arity === undefined || accepts(arity, expr.args.length)
    ? new UnknownFunction(site, expr.name, functions)
    : new WrongArity(site, expr.name, arity, expr.args.length)
}

/** Whether a node divides by zero, given the sign of each operand whose sign is known. */
export const dividesByZero = (node: Expr, signAt: (position: number) => number | undefined): boolean =>
  node._tag === "Pow"
    ? signAt(0) === 0 && signAt(1) === -1
    : (node._tag === "Div" || (node._tag === "Call" && node.name === "mod" && node.args.length === 2)) &&
      signAt(1) === 0
