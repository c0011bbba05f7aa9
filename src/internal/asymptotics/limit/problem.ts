/** A formula near a point: what series, limits and slopes all start from. */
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
import { genuine, lift, type Operand, zero } from "../../expr/node.ts"
import { brief } from "../../expr/printer.ts"
import { schedule, variablesOf } from "../../expr/traversal.ts"
import { special } from "../../functions/packs/special.ts"
import { functionsOf } from "../../functions/standard.ts"
import { completed, type FunctionOptions, makeTable, type Table } from "../../functions/table.ts"
import { unfold, type Unfolded } from "../../functions/unfold.ts"
import * as Q from "../../number/rational/fraction.ts"
import { Symbols } from "../series/symbols.ts"
import { solvedFor, withValue } from "../series/zeros.ts"
import { Germs } from "./germ.ts"
import { Growth } from "./growth.ts"
import { specialGerm } from "./special-germs.ts"
import { type Pin, Waves } from "./oscillation.ts"

/** How to come near a point, what may be assumed of the parameters, the limits, and the functions. */
export interface ApproachOptions extends AlgebraOptions, FunctionOptions {
  /** The one side to come from: `"left"` is from below. The default is both. At ±Infinity there is only one. */
  readonly from?: "left" | "right" | undefined
}

/** The options of an approach whose limits are those of its budget. */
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

/** The series of `gamma` calls the other functions of its pack, whether or not a language has them. */
const withSpecial = (functions: Table): Table =>
  makeTable([...functions, ...special.filter(({ name }) => functions.get(name) === undefined)])

/** What is asked, in one case of the parameters. */
interface Question {
  readonly symbols: Symbols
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

const questionOf = (
  expr: Expr,
  name: string,
  point: Operand,
  options: Approach | undefined,
  budget: Budget
): Result.Result<Question, InvalidOption> => {
  const from = options?.from
  if (from !== undefined && from !== "left" && from !== "right") {
    return Result.fail(new InvalidOption("from", '"left" or "right"', from))
  }
  const language = functionsOf(options)
  const isInfinite = point === Infinity || point === -Infinity
  const at = isInfinite ? zero : Number.isNaN(point) ? undefined : genuine(lift(point))
  if (at === undefined) return Result.fail(new InvalidOption("point", "a real number", point))
  if (variablesOf(schedule(at)).includes(name))
    return Result.fail(new InvalidOption("point", "free of the variable", brief(at)))
  const unfolded = unfold(expr, language)
  const symbols = new Symbols(
    [expr, at, unfolded.expr],
    { ...options, functions: withSpecial(completed(language)) },
    budget
  )
  return Result.succeed({
    symbols,
    name,
    unfolded,
    at: point === Infinity ? 1 : isInfinite ? -1 : at,
    from,
    zeros: [],
    fixed: new Map()
  })
}

/** A formula, its variable, and the point. */
export class Problem {
  readonly symbols: Symbols
  readonly growth: Growth
  readonly name: string
  readonly unfolded: Unfolded
  /** The point, unless it is infinite. */
  get point(): Form | undefined {
    return this.#point
  }

  #point: Form | undefined
  readonly #question: Question

  private constructor(question: Question) {
    this.#question = question
    this.name = question.name
    this.unfolded = question.unfolded
    this.symbols = question.symbols
    this.growth = new Growth(question.symbols, question.zeros)
  }

  /** The problem for a question, unless its point has no value. It aborts with `Undecided` if that is not known. */
  static of(question: Question): Result.Result<Problem, InvalidOption> {
    const { at, symbols, unfolded } = question
    const problem = new Problem(question)
    if (typeof at === "number") return Result.succeed(problem)
    const centre = problem.#run(unfold(at, unfolded.language), problem.germs(symbols.forms.zero))
    if (centre === undefined) return Result.fail(new InvalidOption("point", "a real number", brief(at)))
    if (!symbols.isFixed(centre)) abort(new Undecided("NoMethod", "the point could not be worked out"))
    problem.#point = centre
    return Result.succeed(problem)
  }

  /** The ways to come near the point. */
  get sides(): ReadonlyArray<Side> {
    const { at, from, symbols } = this.#question
    const { forms, ladder } = symbols
    const centre = this.#point
    if (centre === undefined) {
      const sign = at === 1 ? 1 : -1
      return [{ sign, position: forms.scale(ladder[0], Q.int(BigInt(sign))) }]
    }
    const signs: ReadonlyArray<1 | -1> = from === undefined ? [1, -1] : [from === "right" ? 1 : -1]
    const distance = symbols.reciprocal(ladder[0])
    return signs.map((sign) => ({ sign, position: forms.add(centre, distance, Q.int(BigInt(sign))) }))
  }

  /** The same problem where a form with parameters is 0, unless the point has no value there. */
  where(form: Form): Problem | undefined {
    const { fixed, zeros } = this.#question
    const solved = solvedFor(this.symbols, form)
    const narrower =
      solved === undefined ? { zeros: [...zeros, form] } : { fixed: withValue(this.symbols, fixed, solved) }
    return Result.getOrUndefined(Problem.of({ ...this.#question, ...narrower }))
  }

  /** A fresh kind of number, in which the variable has some germ. */
  germs(position: Form, pin?: Pin): Germs {
    const { growth, name, symbols } = this
    const { language } = this.unfolded
    const { fixed } = this.#question
    return new Germs({ growth, waves: new Waves(symbols, pin), name, position, fixed, language, more: specialGerm })
  }

  /** The germ of a formula, unless it has no value. It aborts with `Undecided`, or with the error of a faulty call. */
  #run(unfolded: Unfolded, germs: Germs): Form | undefined {
    const semantics = new Semantics<Form>(germs, unfolded.functions)
    const { budget } = this.symbols.forms
    const outcome = unlessNoValue(() =>
      interpretOrFail<Form, UnknownFunction | WrongArity>(unfolded, {
        truth: (condition) => semantics.truth(condition),
        value: (node, operands) => {
          budget.spend(2)
          return semantics.value(node, operands)
        }
      })
    )
    if (outcome !== undefined) return Result.getOrElse(outcome, abort)
    if (germs.hasForked)
      abort(germs.doubt ?? new Undecided("DependsOnParameters", "a branch that may be taken has no value"))
    return undefined
  }

  /** The germ of the formula, unless it has no values. */
  evaluate(germs: Germs): Form | undefined {
    return this.#run(this.unfolded, germs)
  }

  /** The germ of another formula, on the first side, unless it has no values. */
  germOf(expr: Expr): Form | undefined {
    return this.#run(unfold(expr, this.symbols.forms.functions), this.germs(this.sides[0].position))
  }

  /** The value at the point itself, if there is one. It can abort with `Undecided`. */
  valueAtPoint(): Form | undefined {
    if (this.point === undefined) return undefined
    const germs = this.germs(this.point)
    const value = this.evaluate(germs)
    if (value === undefined || (this.symbols.isFixed(value) && !germs.hasGaps)) return value
    return abort(germs.doubt ?? new Undecided("NoMethod", "its value at the point is not known"))
  }
}

/** Works on a formula near a point. `goal` names what is sought, for the message if it is not found. */
export const nearPoint = <A, E = never>(
  goal: string,
  [expr, name, point, options]: readonly [Expr, string, Operand, Approach | undefined],
  budget: Budget,
  work: (problem: Problem) => Result.Result<A, E>
): Result.Result<A, E | LimitError> => {
  const outcome = recover([Undecided, UnknownFunction, WrongArity], () =>
    Result.flatMap(
      Result.flatMap(questionOf(expr, name, point, options, budget), (question) => Problem.of(question)),
      work
    )
  )
  return Result.getOrElse(outcome, (failure) => {
    if (failure._tag !== "Undecided") return Result.fail(failure)
    const message = `The ${goal} of ${brief(expr)} was not found: ${failure.explanation}`
    return Result.fail(new Unsolved({ expr, message, reason: failure.reason }))
  })
}
