/**
 * The tape: straight-line code in static single assignment form, which every back end reads.
 *
 * - An instruction reads only earlier ones, and no subexpression is computed twice.
 * - There is no control flow. Both branches of an `if` are computed, and "no value" is passed on as a value, under the
 *   rules of `float/double.ts`. The `needs` of a standard function tell which operands may lack a value without harm.
 * - It holds numbers, indexes and function definitions: no name of a variable, and nothing that belongs to one target.
 */
import type { Definition, Numeric } from "../functions/definition.ts"
import type { StandardDefinition } from "../functions/standard.ts"

/** The arithmetic operators, by their tags in an expression. */
export type Operator = "Neg" | "Add" | "Sub" | "Mul" | "Div" | "Pow"

/** The definition of a user's function that was not replaced by its body. */
export interface ForeignDefinition extends Definition {
  readonly evaluate: Numeric
}

/** What an operation computes. */
export type Head =
  | { readonly _tag: "Operator"; readonly operator: Operator }
  | { readonly _tag: "Standard"; readonly definition: StandardDefinition }
  /** A user's function needs all of its operands here, because `unfold` has put each lazy one under an `if`. */
  | { readonly _tag: "Foreign"; readonly definition: ForeignDefinition }

/** A step that computes from the earlier ones at the indexes `args`. An associative function has two at most. */
export type Operation = Head & { readonly args: ReadonlyArray<number> }

/** One step. An input that is no finite number has no value. */
export type Instruction =
  | { readonly _tag: "Input"; readonly index: number }
  | { readonly _tag: "Constant"; readonly value: number }
  | Operation

/** A list of instructions. Operands and outputs refer to instructions by index. */
export interface Tape {
  readonly instructions: ReadonlyArray<Instruction>
  readonly outputs: ReadonlyArray<number>
  /** The number of inputs, used or not. */
  readonly arity: number
}

/** Whether an instruction computes something. */
export const isOperation = (instruction: Instruction): instruction is Operation =>
  instruction._tag !== "Input" && instruction._tag !== "Constant"

/** The operator of an instruction, if it is one. */
export const operatorOf = (instruction: Instruction): Operator | undefined =>
  instruction._tag === "Operator" ? instruction.operator : undefined

/** The instructions that an instruction reads. */
export const argsOf = (instruction: Instruction): ReadonlyArray<number> =>
  isOperation(instruction) ? instruction.args : []

/** The value of the instruction at an index, if it is a constant. */
export const constantAt = (instructions: ReadonlyArray<Instruction>, index: number): number | undefined =>
  instructions[index]._tag === "Constant" ? instructions[index].value : undefined

/** Whether an operation needs the operand at a position only for one truth value of its first. */
export const isLazyIn = (operation: Operation, position: number): boolean =>
  operation._tag === "Standard" && (operation.definition.needs?.[position] ?? "always") !== "always"

/**
 * A backward data-flow analysis, with levels from 0 to 255. The first output starts at `initial`, and an instruction
 * gets the highest level that `transfer` gives it from any of its consumers. This is `descend` on a flat array.
 */
export const levelsFromOutput = (
  { instructions, outputs }: Tape,
  initial: number,
  transfer: (consumer: Operation, position: number, level: number) => number
): Uint8Array => {
  const levels = new Uint8Array(instructions.length)
  levels[outputs[0]] = initial
  for (let i = levels.length - 1; i >= 0; i--) {
    const consumer = instructions[i]
    if (!isOperation(consumer)) continue
    for (let position = 0; position < consumer.args.length; position++) {
      const arg = consumer.args[position]
      levels[arg] = Math.max(levels[arg], transfer(consumer, position, levels[i]))
    }
  }
  return levels
}
