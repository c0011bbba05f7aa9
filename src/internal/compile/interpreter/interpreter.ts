/** The back end that needs no code generation: a register machine with one slot for each instruction. */
import type { Numeric } from "../../functions/definition.ts"
import { evaluatorOf, finite } from "../doubles.ts"
import { argsOf, type Instruction, isOperation, type Operator, type Tape } from "../tape.ts"

/** Computes a tape. Afterwards, `slots` holds the value of each output at the index of its instruction. */
export type Run = (inputs: ArrayLike<number>, slots: Float64Array) => void

const [CONSTANT, INPUT, NEG, ADD, SUB, MUL, DIV, UNARY, BINARY, GENERAL] = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9]

const OPCODES: Readonly<Record<Operator, number>> = { Neg: NEG, Add: ADD, Sub: SUB, Mul: MUL, Div: DIV, Pow: BINARY }

const opcodeOf = (instruction: Instruction): number => {
  switch (instruction._tag) {
    case "Constant":
      return CONSTANT
    case "Input":
      return INPUT
    case "Operator":
      return OPCODES[instruction.operator]
    case "Standard":
    case "Foreign":
      return instruction.args.length === 1 ? UNARY : instruction.args.length === 2 ? BINARY : GENERAL
  }
}

/** Fills the table of functions for instructions that apply none. */
const noFunction: Numeric = () => NaN

/** Slots for a run of a tape, with its constants in place. */
export const makeSlots = ({ instructions }: Tape): Float64Array =>
  Float64Array.from(instructions, (instruction) => (instruction._tag === "Constant" ? instruction.value : 0))

/** Interprets a tape. */
export const interpret = ({ instructions }: Tape): Run => {
  const opcodes = Uint8Array.from(instructions, opcodeOf)
  const first = Int32Array.from(instructions, (step) => (step._tag === "Input" ? step.index : (argsOf(step)[0] ?? 0)))
  const second = Int32Array.from(instructions, (step) => argsOf(step)[1] ?? 0)
  const functions = instructions.map((step) => (isOperation(step) ? evaluatorOf(step) : noFunction))
  const general = (i: number, slots: Float64Array): number =>
    functions[i](...argsOf(instructions[i]).map((arg) => slots[arg]))

  return (inputs, slots) => {
    for (let i = 0; i < opcodes.length; i++) {
      const opcode = opcodes[i]
      const a = first[i]
      const b = second[i]
      if (opcode === MUL) slots[i] = slots[a] * slots[b]
      else if (opcode === ADD) slots[i] = slots[a] + slots[b]
      else if (opcode === INPUT) slots[i] = finite(inputs[a])
      else if (opcode === SUB) slots[i] = slots[a] - slots[b]
      else if (opcode === DIV) slots[i] = slots[b] === 0 ? NaN : slots[a] / slots[b]
      else if (opcode === NEG) slots[i] = -slots[a]
      else if (opcode === UNARY) slots[i] = functions[i](slots[a])
      else if (opcode === BINARY) slots[i] = functions[i](slots[a], slots[b])
      else if (opcode === GENERAL) slots[i] = general(i, slots)
    }
  }
}
