/**
 * A floating-point filter, as in geometric predicates. The operand of `round(price * 1.005^36, 2)` is too long
 * for a small fraction, but a double with a rigorous error bound nearly always tells what it rounds to, and that is a small
 * fraction again.
 */
import { type Bindings, lookup } from "../core/bindings.ts"
import type { NumberDomain } from "../evaluate/number-domain.ts"
import type { Expr, Num } from "../expr/model.ts"
import type { Definition } from "../functions/definition.ts"
import * as S from "../number/rational/small-fraction.ts"
import { type SmallFraction, TOO_LONG } from "../number/rational/small-fraction.ts"
import { SmallFractions } from "./small-fractions.ts"

/** A number within `radius` of `middle`. If the radius is not finite, nothing is known, not even that there is a value. */
export interface Estimate {
  readonly middle: number
  readonly radius: number
  /** The number itself, or `TOO_LONG`. */
  readonly exact: SmallFraction
}

/**
 * A rounded result, given the error that comes from its operands. The factor covers the rounding in the bound itself, and
 * the last term covers underflow.
 */
const near = (middle: number, error = 0, exact = TOO_LONG): Estimate => ({
  middle,
  radius: (error + Math.abs(middle) * Number.EPSILON) * (1 + 2 ** -40) + 1e-300,
  exact
})

const exactly = (x: SmallFraction): Estimate => near(x.numerator / x.denominator, 0, x)

const UNKNOWN = /* @__PURE__ */ exactly(TOO_LONG)
const ONE = /* @__PURE__ */ exactly(/* @__PURE__ */ S.int(1))

const product = (a: Estimate, b: Estimate, exact = TOO_LONG): Estimate =>
  near(a.middle * b.middle, Math.abs(a.middle) * b.radius + (Math.abs(b.middle) + b.radius) * a.radius, exact)

const quotient = (a: Estimate, b: Estimate, exact = TOO_LONG): Estimate => {
  if (!(2 * b.radius < Math.abs(b.middle))) return exactly(exact)
  const middle = a.middle / b.middle
  return near(middle, (a.radius + Math.abs(middle) * b.radius) / (Math.abs(b.middle) - b.radius), exact)
}

/** The nearest integer, unless a tie is too close to call. */
const nearest = ({ middle, radius }: Estimate): SmallFraction =>
  Math.abs(middle - Math.round(middle)) + radius < 0.5 ? S.int(Math.round(middle)) : TOO_LONG

const OPERATIONS: NumberDomain<Estimate>["operations"] = {
  abs: ([x]) => exactly(x.exact.numerator < 0 ? S.neg(x.exact) : x.exact),
  floor: ([x]) => exactly(x.exact === TOO_LONG ? nearest(near(x.middle - 0.5, x.radius)) : S.floor(x.exact)),
  round: ([x, { exact: places } = exactly(S.int(0))]) => {
    if (places.denominator !== 1) return UNKNOWN
    const known = S.round(x.exact, places.numerator)
    const unit = S.decimal(1, -places.numerator)
    return exactly(known === TOO_LONG ? S.div(nearest(product(x, exactly(unit))), unit) : known)
  }
}

const isRounding = (name: string): boolean => name === "round" || name === "floor" || name === "ceil"

/** Whether a node can turn an estimate into an exact value. */
export const settlesEstimates = (node: Expr): boolean => node._tag === "Call" && isRounding(node.name)

/** Estimates, with variables from an environment. */
export class Estimates implements NumberDomain<Estimate> {
  readonly operations = OPERATIONS
  readonly #env: Bindings<unknown>
  readonly #small: SmallFractions

  constructor(env: Bindings<unknown>) {
    this.#env = env
    this.#small = new SmallFractions(env)
  }

  literal(node: Num): Estimate {
    return near(node.value, 0, this.#small.literal(node))
  }

  constant(): Estimate {
    return UNKNOWN
  }

  variable(name: string): Estimate {
    const value = lookup(this.#env, name)
    return typeof value === "number" ? near(value, 0, S.fromDouble(value)) : exactly(this.#small.variable(name))
  }

  neg({ exact, middle, radius }: Estimate): Estimate {
    return { middle: -middle, radius, exact: S.neg(exact) }
  }

  add(a: Estimate, b: Estimate): Estimate {
    return near(a.middle + b.middle, a.radius + b.radius, S.add(a.exact, b.exact))
  }

  sub(a: Estimate, b: Estimate): Estimate {
    return this.add(a, this.neg(b))
  }

  mul(a: Estimate, b: Estimate): Estimate {
    return product(a, b, S.mul(a.exact, b.exact))
  }

  div(a: Estimate, b: Estimate): Estimate {
    return quotient(a, b, S.div(a.exact, b.exact))
  }

  /** By repeated squaring, since `Math.pow` promises no accuracy. */
  pow(base: Estimate, { exact: exponent }: Estimate): Estimate {
    const known = S.pow(base.exact, exponent)
    const times = Math.abs(exponent.numerator / exponent.denominator)
    if (known !== TOO_LONG || times === 0 || exponent.numerator % exponent.denominator !== 0) return exactly(known)
    let power = ONE
    for (let rest = times, square = base; rest > 0; rest = Math.floor(rest / 2), square = product(square, square))
      if (rest % 2 === 1) power = product(power, square)
    return exponent.numerator > 0 ? power : quotient(ONE, power)
  }

  truth({ exact }: Estimate): boolean | undefined {
    return this.#small.truth(exact)
  }

  byFacts(definition: Definition, args: ReadonlyArray<Estimate>): Estimate | undefined {
    if (isRounding(definition.name)) return undefined
    const value = this.#small.byFacts(
      definition,
      args.map(({ exact }) => exact)
    )
    return value && exactly(value)
  }

  otherwise(): Estimate {
    return UNKNOWN
  }
}
