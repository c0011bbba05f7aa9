/** A formula near a point, which is what series, limits and derivatives at a point all start from. */
import * as Result from "effect/Result"
import type { Budget } from "../../core/budget.ts"
import { abort, recover, Undecided, unlessNoValue } from "../../core/abort.ts"
import type { Form } from "../../form/form.ts"
import type { AlgebraOptions } from "../../algebra/transform.ts"
import { Unsolved } from "../../algebra/unsolved.ts"
import { UnknownFunction, WrongArity } from "../../evaluate/errors.ts"
import { interpretOrFail } from "../../evaluate/failure.ts"
import { Semantics } from "../../evaluate/number-domain.ts"
import { InvalidOption } from "../../exact/errors.ts"
import type { LimitExceeded } from "../../core/limits.ts"
import type { Expr } from "../../expr/model.ts"
import { expectExpr, lift, type Operand, zero } from "../../expr/node.ts"
import { brief } from "../../expr/printer.ts"
import { schedule, variablesOf } from "../../expr/traversal.ts"
import { special } from "../../functions/packs/special.ts"
import { functionsOf } from "../../functions/standard.ts"
import { withOmitted, type FunctionOptions, makeTable, type Table } from "../../functions/table.ts"
import { unfold, type Unfolded } from "../../functions/unfold.ts"
import * as Q from "../../number/rational/fraction.ts"
import { SeriesContext } from "../series/context.ts"
import { solvedFor, withValue } from "../series/zeros.ts"
import { Germs } from "./germ.ts"
import { Growth } from "./growth.ts"
import { specialGerm } from "./special-germs.ts"
import { type Subsequence, Phases } from "./oscillation.ts"

/** How to come near a point, what may be assumed of the parameters, the limits, and the functions. */
export interface ApproachOptions extends AlgebraOptions, FunctionOptions {
  /** The one side to come from: `"left"` is from below. The default is both. At ±Infinity there is only one. */
  readonly from?: "left" | "right" | undefined
}

/** The same options without `limits`, which the budget holds. */
export type Approach = Omit<ApproachOptions, "limits">

/** Every way in which a limit can fail. */
export type LimitError = Unsolved | InvalidOption | UnknownFunction | WrongArity | LimitExceeded

/** One way to come near the point. */
export interface Side {
  /** The sign of the variable's distance from the point; at ±Infinity, of the variable. */
  readonly sign: 1 | -1
  /** The germ of the variable. */
  readonly position: Form
}

/** The series of `gamma` calls the other functions of its pack, whether or not the user's table has them. */
const withSpecial = (functions: Table): Table =>
  makeTable([...functions, ...special.filter(({ name }) => functions.get(name) === undefined)])

/** What is asked, in one case of the parameters. */
interface LimitInput {
  readonly context: SeriesContext
  readonly name: string
  readonly unfolded: Unfolded
  /** The point, or else the sign of the infinity. */
  readonly at: Expr | 1 | -1
  readonly from: ApproachOptions["from"]
  /** The forms that are 0 in this case. */
  readonly zeros: ReadonlyArray<Form>
  /** The parameters that this case fixes, each in terms of those that are left. */
  readonly fixed: ReadonlyMap<Form, Form>
}

const inputOf = (
  expr: Expr,
  name: string,
  point: Operand,
  options: Approach | undefined,
  budget: Budget
): Result.Result<LimitInput, InvalidOption> => {
  const from = options?.from
  if (from !== undefined && from !== "left" && from !== "right") {
    return Result.fail(new InvalidOption("from", '"left" or "right"', from))
  }
  const language = functionsOf(options)
  const isInfinite = point === Infinity || point === -Infinity
  const at = isInfinite ? zero : Number.isNaN(point) ? undefined : expectExpr(lift(point))
  if (at === undefined) return Result.fail(new InvalidOption("point", "a real number", point))
  if (variablesOf(schedule(at)).includes(name))
    return Result.fail(new InvalidOption("point", "free of the variable", brief(at)))
  const unfolded = unfold(expr, language)
  const functions = withSpecial(withOmitted(language))
  const context = new SeriesContext([expr, at, unfolded.expr], { ...options, functions }, budget)
  const target = point === Infinity ? 1 : isInfinite ? -1 : at
  return Result.succeed({ context, name, unfolded, at: target, from, zeros: [], fixed: new Map() })
}

/** A formula, its variable, and the point. */
export class LimitProblem {
  readonly context: SeriesContext
  readonly growth: Growth
  readonly name: string
  readonly unfolded: Unfolded
  /** The point, unless it is infinite. */
  get point(): Form | undefined {
    return this.#point
  }

  #point: Form | undefined
  readonly #input: LimitInput

  private constructor(input: LimitInput) {
    this.#input = input
    this.name = input.name
    this.unfolded = input.unfolded
    this.context = input.context
    this.growth = new Growth(input.context, input.zeros)
  }

  /** The problem for an input, unless its point has no value. It aborts with `Undecided` if that is not known. */
  static of(input: LimitInput): Result.Result<LimitProblem, InvalidOption> {
    const { at, context, unfolded } = input
    const problem = new LimitProblem(input)
    if (typeof at === "number") return Result.succeed(problem)
    const centre = problem.#run(unfold(at, unfolded.language), problem.germs(context.forms.zero))
    if (centre === undefined) return Result.fail(new InvalidOption("point", "a real number", brief(at)))
    if (!context.isFixed(centre)) abort(new Undecided("NoMethod", "the point could not be worked out"))
    problem.#point = centre
    return Result.succeed(problem)
  }

  /** The ways to come near the point. */
  get sides(): ReadonlyArray<Side> {
    const { at, from, context } = this.#input
    const { forms, logScale } = context
    const centre = this.#point
    if (centre === undefined) {
      const sign = at === 1 ? 1 : -1
      return [{ sign, position: forms.scale(logScale[0], Q.int(BigInt(sign))) }]
    }
    const signs: ReadonlyArray<1 | -1> = from === undefined ? [1, -1] : [from === "right" ? 1 : -1]
    const distance = context.reciprocal(logScale[0])
    return signs.map((sign) => ({ sign, position: forms.add(centre, distance, Q.int(BigInt(sign))) }))
  }

  /** The same problem where a form with parameters is 0, unless the point has no value there. */
  where(form: Form): LimitProblem | undefined {
    const { fixed, zeros } = this.#input
    const solved = solvedFor(this.context, form)
    const narrower =
      solved === undefined ? { zeros: [...zeros, form] } : { fixed: withValue(this.context, fixed, solved) }
    return Result.getOrUndefined(LimitProblem.of({ ...this.#input, ...narrower }))
  }

  /** A new number domain of germs, in which the variable has the germ `position`. */
  germs(position: Form, subsequence?: Subsequence): Germs {
    const { growth, name, context } = this
    const { language } = this.unfolded
    const { fixed } = this.#input
    return new Germs({
      growth,
      phases: new Phases(context, subsequence),
      name,
      position,
      fixed,
      language,
      special: specialGerm
    })
  }

  /**
   * The germ of a formula, unless it has no value. It aborts with `Undecided`, or with the error of an invalid call.
   */
  #run(unfolded: Unfolded, germs: Germs): Form | undefined {
    const semantics = new Semantics<Form>(germs, unfolded.functions)
    const { budget } = this.context.forms
    const germ = unlessNoValue(() =>
      interpretOrFail<Form, UnknownFunction | WrongArity>(unfolded, {
        truth: (condition) => semantics.truth(condition),
        value: (node, operands) => {
          budget.spend(2)
          return semantics.value(node, operands)
        }
      })
    )
    if (germ !== undefined) return Result.getOrElse(germ, abort)
    if (germs.tookBothBranches)
      abort(germs.undecided ?? new Undecided("DependsOnParameters", "a branch that may be taken has no value"))
    return undefined
  }

  /** The germ of the formula, unless it has no values. */
  evaluate(germs: Germs): Form | undefined {
    return this.#run(this.unfolded, germs)
  }

  /** The germ of another formula, on the first side, unless it has no values. */
  germOf(expr: Expr): Form | undefined {
    return this.#run(unfold(expr, this.context.forms.functions), this.germs(this.sides[0].position))
  }

  /** The value at the point itself, if there is one. It can abort with `Undecided`. */
  valueAtPoint(): Form | undefined {
    if (this.point === undefined) return undefined
    const germs = this.germs(this.point)
    const value = this.evaluate(germs)
    if (value === undefined || (this.context.isFixed(value) && !germs.hasGaps)) return value
    return abort(germs.undecided ?? new Undecided("NoMethod", "its value at the point is not known"))
  }
}

/** Works on a formula near a point. `goal` names what is sought, for the message if it is not found. */
export const nearPoint = <A, E = never>(
  goal: string,
  [expr, name, point, options]: readonly [Expr, string, Operand, Approach | undefined],
  budget: Budget,
  work: (problem: LimitProblem) => Result.Result<A, E>
): Result.Result<A, E | LimitError> => {
  const result = recover([Undecided, UnknownFunction, WrongArity], () =>
    Result.flatMap(
      Result.flatMap(inputOf(expr, name, point, options, budget), (input) => LimitProblem.of(input)),
      work
    )
  )
  return Result.getOrElse(result, (failure) => {
    if (failure._tag !== "Undecided") return Result.fail(failure)
    const message = `The ${goal} of ${brief(expr)} was not found: ${failure.explanation}`
    return Result.fail(new Unsolved({ expr, message, reason: failure.reason }))
  })
}
