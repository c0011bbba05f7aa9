/** Evaluates an expression once, at one precision. The result is an enclosure, a certain failure, or inconclusive. */
import * as Result from "effect/Result"
import { abort } from "../core/abort.ts"
import { isRebound } from "../evaluate/constants.ts"
import { enclosures } from "../evaluate/enclosures.ts"
import { callError, dividesByZero, DivisionByZero, DomainError } from "../evaluate/errors.ts"
import { boundValue, Halt, interpretOrFail, invalidBinding } from "../evaluate/failure.ts"
import { interpret, type Meaning } from "../evaluate/interpreter.ts"
import { type NumberDomain, Semantics } from "../evaluate/number-domain.ts"
import type { Bindings } from "../core/bindings.ts"
import { LimitExceeded, type Limits } from "../core/limits.ts"
import type { Expr } from "../expr/model.ts"
import { num } from "../expr/node.ts"
import { ENCLOSE, guarded, type InternalDefinition, type Numeric } from "../functions/definition.ts"
import { domainConditionOf } from "../functions/requirements.ts"
import { isStandardDefinition } from "../functions/standard.ts"
import type { Unfolded } from "../functions/unfold.ts"
import { type Enclosure, type Enclosures, nearestDouble, sign, toNumber, UNKNOWN } from "../number/ball/enclosure.ts"
import * as Q from "../number/rational/fraction.ts"
import { isSmall, toFraction } from "../number/rational/small-fraction.ts"
import { type ExactError, NotExact } from "./errors.ts"
import { atLargeArgument } from "./large-arguments.ts"
import { Computed, decimalOf, isFraction } from "./value.ts"

/** What is to be evaluated. */
export interface Problem {
  readonly unfolded: Unfolded
  readonly env: Bindings<unknown>
  readonly limits: Limits
  /** Whether a function that is known only in doubles may be used. */
  readonly approximate: boolean
}

/** Ends an attempt whose precision cannot tell whether some subexpression has a value. */
const INCONCLUSIVE = new Halt(() => undefined)

/** The enclosure of another formula's result. If that formula failed, it aborts with `Halt`. */
const enclosureOfComputed = ({ outcome }: Computed): Enclosure => {
  if (Result.isFailure(outcome)) abort(new Halt(() => outcome.failure))
  const value = outcome.success
  return isSmall(value) ? toFraction(value) : value
}

/**
 * The number domain of enclosures, with the variables and functions of a problem. Its operations can abort with `Halt`.
 */
export const enclosureDomain = (
  { approximate, env, limits, unfolded }: Problem,
  reals: Enclosures
): NumberDomain<Enclosure> => {
  const plain = enclosures(reals)

  /** The function is taken to mean the decimal that it gives for the doubles nearest to its arguments. */
  const inDoubles = (evaluate: Numeric, args: ReadonlyArray<Enclosure>): Enclosure => {
    const doubles = args.map(nearestDouble)
    if (!doubles.every((double) => double !== undefined)) return UNKNOWN
    let thrown: { readonly cause: unknown } | undefined
    const value = guarded(evaluate, (cause) => (thrown = { cause }))(...doubles)
    if (!Number.isFinite(value)) abort(new Halt((site) => new DomainError(site, doubles, thrown)))
    const { exact } = num(value)
    return Q.decimal(exact.value, exact.scale)
  }

  return {
    ...plain,
    constant: (name) => {
      if (isRebound(unfolded.input, env, name)) abort(invalidBinding(env, name))
      return plain.constant(name)
    },
    variable: (name) => {
      const value = boundValue(env, name)
      if (value instanceof Computed) return enclosureOfComputed(value)
      if (isFraction(value)) return reals.div(Q.int(value.numerator), Q.int(value.denominator))
      const decimal = decimalOf(value, limits.digits)
      if (decimal === "malformed")
        abort(invalidBinding(env, name, typeof value === "string" ? 'a decimal such as "-1.5"' : undefined))
      if (decimal === "too long") abort(new LimitExceeded("digits", limits.digits))
      return reals.decimal(decimal.value, decimal.scale)
    },
    byFacts: (definition, args) => plain.byFacts?.(definition, args) ?? atLargeArgument(reals, definition, args),
    otherwise: (_, definition, args) => {
      if (definition?.evaluate === undefined) abort(new Halt((site) => callError(site, unfolded.language)))
      // A later attempt, which keeps long fractions, may be able to use the function's `exact`.
      if (definition.exact !== undefined && reals.digits < limits.digits) abort(INCONCLUSIVE)
      return approximate ? inDoubles(definition.evaluate, args) : UNKNOWN
    }
  }
}

/** A number domain in which every value has an enclosure. */
export interface EnclosingDomain<A> {
  readonly domain: NumberDomain<A>
  readonly meaning: Meaning<A>
  readonly enclosureOf: (value: A) => Enclosure
}

const canBeBounded = (definition: InternalDefinition | undefined): boolean =>
  definition?.[ENCLOSE] !== undefined || isStandardDefinition(definition)

/** The value of a problem, or `undefined` if this precision cannot tell whether some subexpression has a value. */
export const attempt = <A>(
  { approximate, unfolded }: Problem,
  { enclosureOf, domain, meaning }: EnclosingDomain<A>
): Result.Result<A | undefined, ExactError> => {
  /** The reason to stop at a node that could not be bounded. Its operands may prove that it has no value. */
  const explain = (node: Expr, operands: ReadonlyArray<A>): Halt<A, unknown> => {
    if (dividesByZero(node, (at) => sign(enclosureOf(operands[at]))))
      return new Halt((site) => new DivisionByZero(site))
    const condition = domainConditionOf(node, unfolded.functions)
    const holds = condition && domain.truth(interpret(condition, new Semantics(domain, unfolded.functions, operands)))
    if (holds !== false) {
      const isOpaque = node._tag === "Call" && !approximate && !canBeBounded(unfolded.functions.get(node.name))
      return isOpaque && (holds === true || condition === undefined)
        ? new Halt((site) => new NotExact(site, node.name))
        : INCONCLUSIVE
    }
    return new Halt(
      (site, values) =>
        new DomainError(
          site,
          values.map((value) => (value === undefined ? NaN : toNumber(enclosureOf(value))))
        )
    )
  }
  const outcome = interpretOrFail<A, ExactError | undefined>(unfolded, {
    truth: (condition) => {
      const holds = meaning.truth(condition)
      if (holds === undefined) abort(INCONCLUSIVE)
      return holds
    },
    value: (node, operands) => {
      const value = meaning.value(node, operands)
      if (enclosureOf(value) === UNKNOWN) abort(explain(node, operands))
      return value
    }
  })
  if (Result.isSuccess(outcome)) return Result.succeed(outcome.success)
  return outcome.failure === undefined ? Result.succeed(undefined) : Result.fail(outcome.failure)
}
