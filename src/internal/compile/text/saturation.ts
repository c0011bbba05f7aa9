/**
 * Arithmetic on infinities, for a target that has none and where the largest double stands for one. Comparisons and signs
 * are then right as they are, but `MAX_VALUE / 2` has to stay infinite, and `MAX_VALUE * 2` must not be computed.
 */
import { standardDefinition } from "../../functions/standard.ts"
import { type Bounds, finite, mayBeInfinite } from "./bounds.ts"
import type { Natives } from "./target.ts"
import type { CodeTemplate } from "./template.ts"
import { type Branch, type Term, type TermNode, Terms, type Test, type Value } from "./terms.ts"

/** Whether a value is the stand-in for an infinity. It is `false` for any target that has true ones. */
export const isSaturated = (terms: Terms, x: Value): Test =>
  terms.target.lacksInfinity === true && terms.eq(terms.abs(x), Infinity)

/** Whether a function of one argument is infinite at infinity, but not at the largest double, as a logarithm is. */
const growsSlowly = (name: string): boolean => {
  const evaluate = standardDefinition(name, 1)?.evaluate
  return evaluate?.(Infinity) === Infinity && evaluate(Number.MAX_VALUE) < Number.MAX_VALUE
}

/** Makes the terms for a target that `lacksInfinity`. */
export class SaturatingTerms extends Terms {
  /** Only a constant brings an infinity in, since an overflow of finite operands aborts the query. */
  override term(
    template: CodeTemplate | string,
    args: ReadonlyArray<TermNode>,
    bounds: Bounds,
    constant?: number
  ): Term {
    const isFinite = constant === undefined && !args.some((arg) => arg._tag === "Term" && mayBeInfinite(arg))
    return super.term(template, args, isFinite ? finite(bounds) : bounds, constant)
  }

  /** The native operation, after the branches that give its result wherever an operand is infinite. */
  #guarded(values: ReadonlyArray<Value>, native: () => Term, branches: () => ReadonlyArray<Branch>): Term {
    const args = values.map((value) => this.of(value))
    if (!args.some(mayBeInfinite)) return native()
    const result = this.pinned(native)
    return result.constant !== undefined || args.includes(result) ? result : this.choose(branches(), result, result)
  }

  #sumBranches(a: Value, b: Value): Array<Branch> {
    const [left, right] = [isSaturated(this, a), isSaturated(this, b)]
    return [
      [this.and(left, right, this.eq(a, this.neg(b))), NaN],
      [this.and(left, this.hasValue(b)), a],
      [this.and(right, this.hasValue(a)), b]
    ]
  }

  /** The infinity with the sign of `a * b`, and no value where that is 0. */
  #signedInfinity(a: Value, b: Value): Term {
    const sign = this.mul(this.call("sign", a), this.call("sign", b))
    return this.choose([
      [this.lt(0, sign), Infinity],
      [this.lt(sign, 0), -Infinity]
    ])
  }

  override add(a: Value, b: Value): Term {
    if (this.of(b).constant === 0) return super.add(a, b)
    return this.#guarded(
      [a, b],
      () => super.add(a, b),
      () => this.#sumBranches(a, b)
    )
  }

  override sub(a: Value, b: Value): Term {
    return this.#guarded(
      [a, b],
      () => super.sub(a, b),
      () => this.#sumBranches(a, this.neg(b))
    )
  }

  override mul(a: Value, b: Value): Term {
    return this.#guarded(
      [a, b],
      () => super.mul(a, b),
      () => [[this.or(isSaturated(this, a), isSaturated(this, b)), this.#signedInfinity(a, b)]]
    )
  }

  override div(a: Value, b: Value): Term {
    return this.#guarded(
      [a, b],
      () => super.div(a, b),
      () => [
        [isSaturated(this, a), this.#signedInfinity(a, this.finite(b))],
        [this.and(isSaturated(this, b), this.hasValue(a)), 0]
      ]
    )
  }

  override call(name: keyof Natives, ...values: ReadonlyArray<Value>): Term {
    const native = (): Term => super.call(name, ...values)
    return growsSlowly(name)
      ? this.#guarded(values, native, () => [[isSaturated(this, values[0]), values[0]]])
      : native()
  }

  /** The largest double counts as finite where it cannot stand for an infinity. */
  override isFinite(value: Value): Test {
    return mayBeInfinite(this.of(value)) ? super.isFinite(value) : this.hasValue(value)
  }
}
