/** Evaluates an `Arithmetic` node by `Exact`, given a way to get the values of its operands. */
import * as Result from "effect/Result"
import type { Budget } from "../../core/budget.ts"
import { type Limits, limited } from "../../core/limits.ts"
import type { ErrorSite } from "../../evaluate/errors.ts"
import type { Problem } from "../../exact/attempt.ts"
import type { ExactError } from "../../exact/errors.ts"
import { problemOf, withFailed } from "../../exact/options.ts"
import { bounded, smallFractionOf, solve } from "../../exact/refine.ts"
import type { Target } from "../../exact/target.ts"
import { Computed } from "../../exact/value.ts"
import type { Expr, Path } from "../../expr/model.ts"
import { div, isExpr, one, zero } from "../../expr/node.ts"
import { substitute } from "../../expr/substitute.ts"
import { childrenOf } from "../../expr/traversal.ts"
import type { Table } from "../../functions/table.ts"
import { Enclosures, isExact } from "../../number/ball/enclosure.ts"
import { isSmall, TOO_LONG } from "../../number/rational/small-fraction.ts"
import type { Arithmetic } from "../check/tree.ts"
import { Failure, failureOf } from "./failure.ts"
import { exprOf, type Real } from "./reals.ts"

/** What `Exact` needs besides the expression. */
export interface ExactSettings {
  readonly functions: Table
  readonly limits: Limits
  readonly approximate: boolean | undefined
}

/** The values of the variables of one node. Each is computed when `Exact` first asks for it, so a branch not taken costs nothing. */
export class Operands {
  readonly #node: Arithmetic
  readonly #valueOf: (name: string) => unknown
  readonly #known = new Map<string, unknown>()

  /** `valueOf` gives a `Real`, a `Failure`, or whatever the record holds. */
  constructor(node: Arithmetic, valueOf: (name: string) => unknown) {
    this.#node = node
    this.#valueOf = valueOf
  }

  valueOf(name: string): unknown {
    if (!this.#known.has(name)) this.#known.set(name, this.#valueOf(name))
    return this.#known.get(name)
  }

  /** `Exact` refuses a failure or a formula as an invalid binding, and only where it needs the value. */
  get(name: string): unknown {
    return this.valueOf(name)
  }

  keys(): Iterable<string> {
    return this.#node.operands.keys()
  }

  *[Symbol.iterator](): Iterator<readonly [string, unknown]> {
    for (const name of this.keys()) yield [name, this.valueOf(name)]
  }
}

/** A number as `Exact` takes it. */
export const asBinding = (real: Real): unknown => (isSmall(real) ? new Computed(Result.succeed(real)) : real)

const problemFor = (expr: Expr, operands: Operands, { approximate, functions, limits }: ExactSettings): Problem =>
  problemOf(expr, operands as unknown as ReadonlyMap<string, unknown>, functions, limits, approximate)

/** The same problem once all operands are known: formulas are put in, and `iferror` learns which operands have failed. */
const informed = (expr: Expr, operands: Operands, settings: ExactSettings): Problem => {
  const all = [...operands]
  const formulas = new Map(all.filter((entry): entry is readonly [string, Expr] => isExpr(entry[1])))
  const failed = all.flatMap(([name, value]) => (value instanceof Failure && value.kind !== "fatal" ? name : []))
  return withFailed(
    problemFor(formulas.size === 0 ? expr : substitute(expr, formulas), operands, settings),
    new Set(failed)
  )
}

const isAboutOperand = (error: ExactError): boolean =>
  error._tag === "InvalidBinding" && (error.value instanceof Failure || isExpr(error.value))

/** The site at a path. One that leads into a formula which was put in ends at its variable. */
const siteAt = (root: Expr, path: Path): ErrorSite => {
  let [expr, length] = [root, 0]
  for (; length < path.length && childrenOf(expr).length > 0; length++) expr = childrenOf(expr)[path[length]]
  return { expr, path: path.slice(0, length) }
}

/** Runs some work on the part of a node at a site. Most records get by without knowing all operands. */
const run = <A>(
  node: Arithmetic,
  { expr, path }: ErrorSite,
  operands: Operands,
  settings: ExactSettings,
  work: (problem: Problem) => Result.Result<A, ExactError>
): A | Failure => {
  let outcome = work(problemFor(expr, operands, settings))
  if (Result.isFailure(outcome) && isAboutOperand(outcome.failure)) outcome = work(informed(expr, operands, settings))
  if (Result.isSuccess(outcome)) return outcome.success
  const error = outcome.failure
  const failure = error._tag === "InvalidBinding" && error.value instanceof Failure ? error.value : failureOf(error)
  return failure.leaving(siteAt(node.expr, "path" in error ? [...path, ...error.path] : path), node.locate)
}

/** The value of the part of a node at a site, rounded once. */
export const roundedValue = <A>(
  node: Arithmetic,
  site: ErrorSite,
  operands: Operands,
  settings: ExactSettings,
  target: Target<A>,
  budget?: Budget
): A | Failure => run(node, site, operands, settings, (problem) => solve(problem, target, budget))

/** The precision at which a value that is no fraction is checked for a certain failure. */
const BITS = 96

/** The value of a node without any rounding. One that is no fraction stays a formula, for whatever uses it to evaluate. */
export const exactValue = (
  node: Arithmetic,
  operands: Operands,
  settings: ExactSettings,
  budget: Budget
): Real | Failure =>
  run<Real>(node, { expr: node.expr, path: [] }, operands, settings, (problem) => {
    const small = smallFractionOf(problem)
    if (small !== TOO_LONG) return Result.succeed(small)
    const found = limited(() => bounded(problem, new Enclosures(BITS, settings.limits.digits, budget)))
    return Result.map(found, (finding) =>
      finding !== undefined && isExact(finding.value) ? finding.value : asFormula(node, operands)
    )
  })

const asFormula = (node: Arithmetic, operands: Operands): Expr => {
  const literalOf = (value: unknown): Expr => {
    if (value instanceof Failure) return div(one, zero)
    return exprOf(value instanceof Computed ? (Result.getOrThrow(value.outcome) as Real) : (value as Real))
  }
  return substitute(node.expr, new Map(Array.from(operands, ([name, value]) => [name, literalOf(value)])))
}
