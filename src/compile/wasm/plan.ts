/**
 * Decides how a kernel computes each instruction. The vector functions are a few ulp off, and that must never turn a
 * value into a failure or back. So they serve only where all that follows is smooth, or can notice that it is not.
 */
import { Reach, reachOf } from "../guards.ts"
import { argsOf, constantAt, type Instruction, type Operation, type Tape } from "../tape.ts"
import { ARITHMETIC, type Emit, quotient, smallPower, unlessCancelled } from "./arithmetic.ts"
import { ELEMENTARY } from "./elementary.ts"

/** How to compute an operation. */
export type Method =
  /** In one loop with its neighbours. */
  | { readonly _tag: "Inline"; readonly emit: Emit }
  /** By a loop of the vector library. `check` comes after it, with the result and then the operands. */
  | { readonly _tag: "Library"; readonly check: Emit | undefined }
  /** By JavaScript, a row at a time. */
  | { readonly _tag: "Exact" }

/** The method for each operation, and whether the output can be off by a few ulp. */
export interface Plan {
  readonly methods: ReadonlyArray<Method | undefined>
  readonly approximates: boolean
  readonly reach: Uint8Array
}

const SMOOTH =
  /^(?:neg|add|sub|mul|div|sqrt|cbrt|abs|min|max|hypot|exp|expm1|ln|a?sin|a?cos|pow|atan|(?:sin|cos|tan|sec)h)$/

const tolerates = ({ name }: Operation, position: number): boolean =>
  SMOOTH.test(name) || (name === "if" && position > 0)

/** Whether each instruction leads to one that a tiny error could upset, such as `floor`, `<` or `tan`. */
const needingExactness = ({ instructions }: Tape): Array<boolean> => {
  const needs = instructions.map(() => false)
  for (let i = instructions.length - 1; i >= 0; i--) {
    const instruction = instructions[i]
    if (instruction._tag !== "Operation") continue
    for (const [position, arg] of instruction.args.entries()) {
      needs[arg] ||= needs[i] || !tolerates(instruction, position)
    }
  }
  return needs
}

const CHECKS: Readonly<Record<string, Emit | undefined>> = {
  sin: (v, result, x) => unlessCancelled(v, result, x),
  cos: (v, result, x) => unlessCancelled(v, result, x),
  ln: (v, result) => unlessCancelled(v, result, 1)
}

/** Plans a tape with one output. */
export const planOf = (tape: Tape): Plan => {
  const needsExact = needingExactness(tape)
  const reach = reachOf(tape)
  const isOff: Array<boolean> = []
  const method = (instruction: Instruction, i: number): Method | undefined => {
    const hasOffOperand = argsOf(instruction).some((arg) => isOff[arg])
    isOff.push(hasOffOperand)
    if (instruction._tag !== "Operation") return undefined
    const { args, name } = instruction
    const emit = name === "div" && reach[i] === Reach.Exposed ? quotient : ARITHMETIC.get(name)
    if (emit !== undefined) {
      const mayCancel = hasOffOperand && (name === "add" || name === "sub")
      return { _tag: "Inline", emit: mayCancel ? (v, a, b) => unlessCancelled(v, emit(v, a, b), a) : emit }
    }
    if (needsExact[i] || !ELEMENTARY.has(name)) return { _tag: "Exact" }
    isOff[i] = true
    const exponent = name === "pow" ? constantAt(tape.instructions, args[1]) : undefined
    const power = exponent === undefined ? undefined : smallPower(exponent)
    return power
      ? { _tag: "Inline", emit: power }
      : { _tag: "Library", check: hasOffOperand ? CHECKS[name] : undefined }
  }
  return { methods: tape.instructions.map(method), approximates: isOff[tape.outputs[0]], reach }
}
