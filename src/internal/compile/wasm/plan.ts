/**
 * Decides how a kernel computes each instruction. The vector functions are a few ulp off, and that must never turn a
 * value into a failure or back. So they are used only if every later operation is smooth, or detects where it is not.
 */
import { Propagation, propagationOf } from "../guards.ts"
import {
  argsOf,
  constantAt,
  type Instruction,
  isOperation,
  levelsFromOutput,
  type Operation,
  operatorOf,
  type Tape
} from "../tape.ts"
import { type Emit, quotient, smallPower, unlessCancelled } from "./arithmetic.ts"
import { type Library, supportOf } from "./operations.ts"

/** How to compute an operation. */
export type Method =
  /** In one loop with its neighbours. */
  | { readonly _tag: "Inline"; readonly emit: Emit }
  /** By a loop of the vector library. `check` comes after it, with the result and the first operand. */
  | { readonly _tag: "Library"; readonly code: Library; readonly check: Emit | undefined }
  /** By JavaScript, a row at a time. */
  | { readonly _tag: "RowByRow"; readonly operation: Operation }

/** The method for each operation, and whether the output can be off by a few ulp. */
export interface KernelPlan {
  readonly methods: ReadonlyArray<Method | undefined>
  readonly approximates: boolean
  readonly propagation: Uint8Array
}

/** Whether an operand may be approximate. The first of a lazy function may not, since it is compared with 0. */
const tolerates = (operation: Operation, position: number): boolean =>
  supportOf(operation).isTolerant &&
  !(position === 0 && operation._tag === "Standard" && operation.definition.needs !== undefined)

/** 1 for each instruction that leads to one that a tiny error could upset, such as `floor`, `<` or `tan`. */
const needingExactness = (tape: Tape): Uint8Array =>
  levelsFromOutput(tape, 0, (consumer, position, level) => (tolerates(consumer, position) ? level : 1))

/** Plans a tape with one output. */
export const planOf = (tape: Tape): KernelPlan => {
  const needsExact = needingExactness(tape)
  const propagation = propagationOf(tape)
  const isApproximate: Array<boolean> = []
  const method = (operation: Instruction, i: number): Method | undefined => {
    const hasApproximateOperand = argsOf(operation).some((arg) => isApproximate[arg])
    isApproximate.push(hasApproximateOperand)
    if (!isOperation(operation)) return undefined
    const { code } = supportOf(operation)
    if (code?.arity !== operation.args.length) return { _tag: "RowByRow", operation }
    const operator = operatorOf(operation)
    if (code._tag === "Inline") {
      const emit = operator === "Div" && propagation[i] === Propagation.NonFinite ? quotient : code.emit
      const mayCancel = hasApproximateOperand && (operator === "Add" || operator === "Sub")
      return { _tag: "Inline", emit: mayCancel ? (loop, a, b) => unlessCancelled(loop, emit(loop, a, b), a) : emit }
    }
    if (needsExact[i] === 1) return { _tag: "RowByRow", operation }
    isApproximate[i] = true
    const exponent = operator === "Pow" ? constantAt(tape.instructions, operation.args[1]) : undefined
    const power = exponent === undefined ? undefined : smallPower(exponent)
    return power
      ? { _tag: "Inline", emit: power }
      : { _tag: "Library", code, check: hasApproximateOperand ? code.check : undefined }
  }
  return { methods: tape.instructions.map(method), approximates: isApproximate[tape.outputs[0]], propagation }
}
