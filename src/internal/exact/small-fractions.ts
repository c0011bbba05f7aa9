/** The fast path: a number domain of small fractions. Any other result, including a failure, is `TOO_LONG`. */
import type { NumberDomain } from "../evaluate/number-domain.ts"
import { type Bindings, lookup } from "../core/bindings.ts"
import type { Num } from "../expr/model.ts"
import type { Definition } from "../functions/definition.ts"
import * as S from "../number/rational/small-fraction.ts"
import { type SmallFraction, TOO_LONG } from "../number/rational/small-fraction.ts"
import { Computed, decimalOf, isFraction, smallOf } from "./value.ts"

const ZERO = S.int(0)

/** Chooses one of three values by the sign of a difference. */
const bySign = (
  { numerator }: SmallFraction,
  less: SmallFraction,
  equal: SmallFraction,
  greater: SmallFraction
): SmallFraction => (numerator < 0 ? less : numerator > 0 ? greater : numerator === 0 ? equal : TOO_LONG)

const OPERATIONS: NumberDomain<SmallFraction>["operations"] = {
  abs: ([x]) => (x.numerator < 0 ? S.neg(x) : x),
  floor: ([x]) => S.floor(x),
  round: ([x, places = ZERO]) => S.round(x, places.denominator === 1 ? places.numerator : NaN)
}

/** Small fractions, with variables from an environment. */
export class SmallFractions implements NumberDomain<SmallFraction> {
  readonly operations = OPERATIONS
  readonly #env: Bindings<unknown>

  constructor(env: Bindings<unknown>) {
    this.#env = env
  }

  literal({ exact, value }: Num): SmallFraction {
    return exact.scale <= 0 ? S.int(value) : S.decimal(Number(exact.value), exact.scale)
  }

  constant(): SmallFraction {
    return TOO_LONG
  }

  variable(name: string): SmallFraction {
    const value = lookup(this.#env, name)
    if (value instanceof Computed)
      return value.outcome._tag === "Success" && S.isSmall(value.outcome.success) ? value.outcome.success : TOO_LONG
    if (isFraction(value)) return S.div(S.int(Number(value.numerator)), S.int(Number(value.denominator)))
    return smallOf(typeof value === "string" ? decimalOf(value, 30) : value)
  }

  neg(a: SmallFraction): SmallFraction {
    return S.neg(a)
  }

  add(a: SmallFraction, b: SmallFraction): SmallFraction {
    return S.add(a, b)
  }

  sub(a: SmallFraction, b: SmallFraction): SmallFraction {
    return S.sub(a, b)
  }

  mul(a: SmallFraction, b: SmallFraction): SmallFraction {
    return S.mul(a, b)
  }

  div(a: SmallFraction, b: SmallFraction): SmallFraction {
    return S.div(a, b)
  }

  pow(a: SmallFraction, b: SmallFraction): SmallFraction {
    return S.pow(a, b)
  }

  truth(a: SmallFraction): boolean | undefined {
    return a === TOO_LONG ? undefined : a.numerator !== 0
  }

  byFacts({ comparison, picks }: Definition, args: ReadonlyArray<SmallFraction>): SmallFraction | undefined {
    if (args.includes(TOO_LONG)) return TOO_LONG
    if (comparison !== undefined) {
      return bySign(S.sub(args[0], args[1]), S.int(comparison[0]), S.int(comparison[1]), S.int(comparison[2]))
    }
    if (picks === undefined) return undefined
    return args.reduce((a, b) => (picks === "least" ? bySign(S.sub(a, b), a, a, b) : bySign(S.sub(a, b), b, a, a)))
  }

  otherwise(): SmallFraction {
    return TOO_LONG
  }
}
