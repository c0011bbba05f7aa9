/** The definition of a function. It holds everything that any pass needs to know about the function. */
import { rethrowAbort } from "../core/abort.ts"
import type { Enclosure, Enclosures } from "../number/ball/enclosure.ts"
import type { Call, Expr } from "../expr/model.ts"
import { frozen, isExpr, type Operand } from "../expr/node.ts"
import type { Fraction } from "../number/rational/fraction.ts"

/** How many arguments a function takes: a count, or a range whose `max` may be `Infinity`. */
export type Arity = number | { readonly min: number; readonly max: number }

/** When an operand is evaluated: always, or depending on the truth of the first. */
export type Need = "always" | "ifTrue" | "ifFalse"

/** What a body can use beside the standard functions. */
export interface BodyContext {
  /** The formula that is 1 where `expr` has a value and 0 elsewhere, as `Evaluate.domain` gives it. */
  readonly hasValue: (expr: Expr) => Expr
}

/**
 * Everything that is known about one function. Only `name` and `arity` are required. If a value or a derivative is
 * missing, that is an error only when it is asked for.
 *
 * @remarks
 * **Bodies.** A body must not call its own function with the same number of arguments. If a body throws, or calls nest
 * more than 100 deep, the call is an `UnknownFunction`. The body's second parameter has `hasValue(expr)`, with which
 * `iferror` is defined. Derivatives prefer `partials` to a body. A call with more than 10,000 arguments is a
 * `WrongArity`. An `evaluate` may itself call compiled functions.
 *
 * **In the algebra:**
 *
 * - With `symmetry` or `period`, the domain must have that symmetry or period too.
 * - An end of `range` stands for the decimal that it prints as.
 * - `monotony` does not decide `f(a) < f(b)`, because the function may be constant in places.
 * - With `gammaShift`, `f(x + 1) / f(x)` is `x + gammaShift`.
 * - Without a `domain` or a `body`, `simplifyWithConditions` reports the condition `f(x) == f(x)`.
 * - A call with a body stays a call, unless its arguments and its value are all fractions. Proofs and bounds on
 *   constants do use the body.
 * - A division by zero in an argument that the body may not need is not a `DivisionByZero`.
 * - If a body uses `hasValue`, its arguments are not simplified, because that could give them a value in more places.
 *
 * **In integrals,** an `antiderivative` must have a value wherever the integrand has one.
 */
export interface Definition {
  /** The name in `Call` nodes. */
  readonly name: string
  /** Other names that are parsed as this one. Parsing ignores letter case. */
  readonly spellings?: ReadonlyArray<string> | undefined
  readonly arity: Arity
  /**
   * The function as a formula. It is given placeholders for the arguments, and may call the other functions of its
   * table. An argument is evaluated only where the formula needs it.
   */
  readonly body?: ((args: ReadonlyArray<Expr>, context: BodyContext) => Operand) | undefined
  /**
   * The value in doubles, as a pure function. Evaluation in doubles prefers it to a body. Giving NaN, or throwing, says
   * that the arguments are outside the domain.
   */
  readonly evaluate?: ((...args: Array<number>) => number) | undefined
  /** The value at fractions, where that is a fraction of up to about `maxDigits` digits. */
  readonly exact?: ((args: ReadonlyArray<Fraction>, maxDigits: number) => Fraction | undefined) | undefined
  /**
   * Conditions that all hold exactly where the function is defined. Each must be defined where those before it hold.
   */
  readonly domain?: ((args: ReadonlyArray<Expr>) => ReadonlyArray<Expr>) | undefined
  /** The derivative by each argument; `undefined` for one that has none. `call` is the node, to share in the result. */
  readonly partials?: ((args: ReadonlyArray<Expr>, call: Call) => ReadonlyArray<Operand | undefined>) | undefined
  /**
   * An antiderivative by the first argument, which may call the other functions of its table. Unlike the other facts, it is
   * differentiated and proved before it is used.
   */
  readonly antiderivative?: ((args: ReadonlyArray<Expr>) => Operand) | undefined
  /** When each operand is needed. `evaluate` is given some number for one that is not. The default is always. */
  readonly needs?: ReadonlyArray<Need> | undefined

  /** `f(-x)` is `-f(x)` or `f(x)`. Like `sign`, `inverse`, `period` and `monotony`, it is about the first argument. */
  readonly symmetry?: "odd" | "even" | undefined
  /** Its values lie within these. An end may be infinite. */
  readonly range?: readonly [low: number, high: number] | undefined
  /** Its values are above 0, have the sign of the argument, or have that sign unless they are 0. */
  readonly sign?: "positive" | "same" | "sameOrZero" | undefined
  /** Its values are integers: always, or at least when it has one argument. */
  readonly whole?: "always" | "ofOneArgument" | undefined
  /** The name of a function `g` for which `g(f(x))` is `x`. So `asin` names `sin`, and `sin` names none. */
  readonly inverse?: string | undefined
  /** A constant `p` for which `f(x + p)` is `f(x)`. */
  readonly period?: Operand | undefined
  /** It is non-decreasing (`rising`) or non-increasing (`falling`) over its whole domain. */
  readonly monotony?: "rising" | "falling" | undefined
  /**
   * For a function without `monotony`: its turning points between two numbers, or `undefined` if it has a pole or a
   * discontinuity there.
   */
  readonly turns?: ((low: number, high: number) => ReadonlyArray<number> | undefined) | undefined
  /** It is not continuous everywhere in its domain. */
  readonly jumps?: boolean | undefined
  /** It is made of pieces that are constant, as `floor` is, or linear, as `abs` is. */
  readonly pieces?: "constant" | "linear" | undefined
  /** Its `partials` are defined wherever it is. That is not so for `sqrt`, whose derivative is infinite at 0. */
  readonly finiteSlope?: boolean | undefined
  /** `f(a, b, c)` is `f(f(a, b), c)`, so it can be computed two arguments at a time. */
  readonly associative?: boolean | undefined
  /** Its value is the least or the greatest of its arguments. */
  readonly picks?: "least" | "greatest" | undefined
  /** It compares two arguments: its value where the first is less than, equal to and greater than the second. */
  readonly comparison?: readonly [less: 0 | 1, equal: 0 | 1, greater: 0 | 1] | undefined
  /** It is `Γ(x + gammaShift)`, and has a value at `x + 1` if it has one at `x`. */
  readonly gammaShift?: number | undefined
  /** A formula in other functions that has its value. Only proofs use it, so it need not be a good way to compute. */
  readonly identity?: ((args: ReadonlyArray<Expr>) => Operand) | undefined

  /**
   * How `Latex.print` writes a call; it is trusted as LaTeX. A command, such as `\Gamma`, stands before the bracketed
   * arguments, and is read back. A function is given the typeset arguments, without brackets, and gives a form that
   * holds together as a factor, such as `\binom{n}{k}`; that is only written.
   */
  readonly latex?: string | ((args: ReadonlyArray<string>) => string) | undefined
}

/** The name of a function, then its other spellings. */
export const spellingsOf = ({ name, spellings = [] }: Definition): ReadonlyArray<string> => [name, ...spellings]

/** The most arguments that a user's `evaluate` is called with. Engines cannot pass any number. */
export const MAX_ARGUMENTS = 10_000

/** Whether a function takes this many arguments. */
export const accepts = (arity: Arity, count: number): boolean =>
  typeof arity === "number" ? count === arity : count >= arity.min && count <= arity.max

/** The fewest and the most arguments that a function takes. */
export const countsOf = (arity: Arity): Exclude<Arity, number> =>
  typeof arity === "number" ? { min: arity, max: arity } : arity

/** "sin takes 1 argument, not 2" */
export const describeArity = (name: string, arity: Arity, count: number): string => {
  const { max, min } = countsOf(arity)
  const range = min === max ? `${min}` : max === Infinity ? `at least ${min}` : `${min} to ${max}`
  return `${name} takes ${range} argument${(max === Infinity ? min : max) === 1 ? "" : "s"}, not ${count}`
}

/** A function on doubles that follows the rules of `float/double.ts`. */
export type Numeric = (...args: Array<number>) => number

/** Makes a user's function follow those rules: it is never given NaN, and a throw or a non-number becomes NaN. */
export const guarded =
  (evaluate: Numeric, onThrow?: (cause: unknown) => void): Numeric =>
  (...args) => {
    if (args.some(Number.isNaN)) return NaN
    try {
      const value: unknown = evaluate(...args)
      return typeof value === "number" ? value : NaN
    } catch (cause) {
      rethrowAbort(cause)
      onThrow?.(cause)
      return NaN
    }
  }

/** A frozen copy of a definition, whose arity, arrays and period are frozen too. */
export const frozenCopy = <A extends Definition>(definition: A): A => {
  const copy = { ...definition }
  for (const key in copy) {
    const fact = copy[key]
    if (isExpr(fact)) frozen(fact)
    else if (fact && typeof fact === "object" && (key === "arity" || Array.isArray(fact)))
      Reflect.set(copy, key, Object.freeze(Object.assign(key === "arity" ? {} : [], fact)))
  }
  return Object.freeze(copy)
}

/** The key under which a pack gives rigorous bounds on a function that has no body. */
export const ENCLOSE: unique symbol = Symbol("enclose")

/** The key for the cost of a function whose `evaluate` can take much longer than an elementary function. */
export const WORK: unique symbol = Symbol("work")

/** A definition with the facts that only the library's packs can state. Its bounds are `UNKNOWN` outside the domain. */
export interface InternalDefinition extends Definition {
  readonly [ENCLOSE]?: (reals: Enclosures, args: ReadonlyArray<Enclosure>) => Enclosure
  /** The most units of work that one call of `evaluate` takes, for arguments from these lower bounds up. */
  readonly [WORK]?: (lows: ReadonlyArray<number>) => number
}
