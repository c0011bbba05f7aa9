/** The frame of every algebraic operation: expression to form, form to expression, with what did not change reused. */
import * as Result from "effect/Result"
import type { Budget } from "../core/budget.ts"
import { expectNames } from "../core/arguments.ts"
import { equals } from "../expr/equality.ts"
import { type Schedule, sizeOf } from "../expr/header.ts"
import type { LimitExceeded, LimitOptions } from "../core/limits.ts"
import type { Expr } from "../expr/model.ts"
import { reuse, share } from "../expr/sharing.ts"
import { schedule } from "../expr/traversal.ts"
import { functionsOf } from "../functions/standard.ts"
import { completed, type FunctionOptions } from "../functions/table.ts"
import { type DivisionByZero, divisionByZero, type DivisionPath } from "../form/division.ts"
import { Arithmetic } from "../form/arithmetic.ts"
import type { Form } from "../form/form.ts"
import { type Finish, Lowering } from "../form/lower.ts"
import { styleOf, Writer } from "../form/write.ts"

/** What may be assumed, and the limits. */
export interface AlgebraOptions extends LimitOptions {
  /** Variables that are greater than 0. The promises then hold only where they are. */
  readonly positive?: ReadonlyArray<string> | undefined
}

/** What an operation may assume of the variables, and the functions. Its limits are those of the budget that it is given. */
export type Setting = Omit<AlgebraOptions, "limits"> & FunctionOptions

/** Every way in which an algebraic operation can fail. */
export type AlgebraError = DivisionByZero | LimitExceeded

/** One operation's forms, and what it does to each. */
export interface AlgebraContext {
  readonly forms: Arithmetic
  readonly finish: Finish
}

/** The work that sharing and visiting a node counts for, apart from the forms that it makes. */
const WORK_PER_NODE = 4

/** One expression, lowered. */
export class Pass {
  readonly plan: Schedule
  readonly lowering: Lowering
  readonly writer: Writer
  readonly form: Form

  constructor({ finish, forms }: AlgebraContext, expr: Expr) {
    // Sharing decides where sums are cut, so it must follow from the structure alone.
    this.plan = schedule(share(expr))
    forms.budget.spend(WORK_PER_NODE * this.plan.nodes.length)
    this.lowering = new Lowering(forms, this.plan, finish)
    this.writer = new Writer(forms, styleOf(this.plan.nodes))
    this.form = this.lowering.formAt(this.plan.roots[0])
  }

  get divisionPath(): DivisionPath | undefined {
    return this.lowering.divisionPaths[this.plan.roots[0]]
  }
}

/** What an operation does to the forms of a workspace. */
export interface AlgebraMethod {
  /** The most digits of a power of a number that is worked out, if `limits.digits` is not the only bound. */
  readonly longestPower?: number
  readonly finish: (forms: Arithmetic) => Finish
}

/** A fresh workspace for an input. */
export const algebraContext = (
  method: AlgebraMethod,
  input: Expr,
  options: Setting | undefined,
  budget: Budget
): AlgebraContext => {
  budget.allowFor(schedule(input).nodes.length)
  const forms = new Arithmetic(
    budget,
    completed(functionsOf(options)),
    expectNames(options?.positive ?? [], "the names in positive"),
    method.longestPower
  )
  return { forms, finish: method.finish(forms) }
}

/** The result of an operation, or the division by zero that its first pass found. */
export const operationResult = (
  input: Expr,
  divisionPath: DivisionPath | undefined,
  output: Expr
): Result.Result<Expr, DivisionByZero> => {
  // Comparing the sizes spares a large result its hash.
  const result = sizeOf(input) === sizeOf(output) && equals(input, output) ? input : reuse(input, output)
  return divisionPath === undefined ? Result.succeed(result) : Result.fail(divisionByZero(input, divisionPath, result))
}

/** Runs one pass, and writes its form. */
export const transform = (
  input: Expr,
  method: AlgebraMethod,
  options: Setting | undefined,
  budget: Budget,
  write: (pass: Pass, forms: Arithmetic) => Expr = ({ form, writer }) => writer.write(form)
): Result.Result<Expr, DivisionByZero> => {
  const context = algebraContext(method, input, options, budget)
  const pass = new Pass(context, input)
  return operationResult(
    input,
    pass.divisionPath,
    pass.divisionPath === undefined ? write(pass, context.forms) : pass.writer.write(pass.form)
  )
}
