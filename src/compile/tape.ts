/** The flat form that every back end reads. It holds numbers and functions only, and none of the user's text. */
import * as Result from "effect/Result"
import { CONSTANTS } from "../evaluate/doubles.ts"
import {
  type AboutVariable,
  callError,
  InvalidBinding,
  type Site,
  UnboundVariable,
  type UnknownFunction,
  type WrongArity
} from "../evaluate/errors.ts"
import type { Schedule } from "../expr/header.ts"
import type { Expr } from "../expr/model.ts"
import { clip } from "../expr/names.ts"
import { shareAll } from "../expr/sharing.ts"
import { TaggedError } from "../expr/tagged-error.ts"
import { pathTo, scan, schedule, scheduleAll, variablesOf } from "../expr/traversal.ts"
import { guarded, type Numeric } from "../functions/definition.ts"
import { standard } from "../functions/standard.ts"
import { definitionOf, type Table } from "../functions/table.ts"
import * as real from "../number/double.ts"

/** A step that computes from earlier ones, under the rules of `real.ts`. */
export interface Operation {
  readonly _tag: "Operation"
  /** An operator (`add`, `pow`, …), a standard function, or `foreign` for a function of the user's. */
  readonly name: string
  /** Indexes of earlier instructions. */
  readonly args: ReadonlyArray<number>
  readonly evaluate: Numeric
}

/** One step. An input that is no finite number counts as NaN. */
export type Instruction =
  | { readonly _tag: "Input"; readonly index: number }
  | { readonly _tag: "Constant"; readonly value: number }
  | Operation

/** Straight-line code. The value of an instruction goes by its index. */
export interface Tape {
  readonly instructions: ReadonlyArray<Instruction>
  readonly outputs: ReadonlyArray<number>
  /** The number of inputs, used or not. */
  readonly arity: number
}

/** A name stands twice among the parameters. */
export class DuplicateName extends TaggedError("DuplicateName")<AboutVariable & { readonly message: string }> {
  constructor({ message, name }: { readonly name: string; readonly message: string }) {
    super({ name, variable: name, message })
  }
}

/** Every way in which compiling a value can fail. */
export type CompileError = UnboundVariable | InvalidBinding | UnknownFunction | WrongArity | DuplicateName

/** The instructions that an instruction reads. */
export const argsOf = (instruction: Instruction): ReadonlyArray<number> =>
  instruction._tag === "Operation" ? instruction.args : []

/** The value of the instruction at an index, if it is a constant. */
export const constantAt = (instructions: ReadonlyArray<Instruction>, index: number): number | undefined =>
  instructions[index]._tag === "Constant" ? instructions[index].value : undefined

/** An input or a result, as it counts. */
export const finite = (value: number): number => (Number.isFinite(value) ? value + 0 : NaN)

const OPERATORS = {
  Neg: (a) => -a,
  Add: (a, b) => a + b,
  Sub: (a, b) => a - b,
  Mul: (a, b) => a * b,
  Div: real.divide,
  Pow: real.power
} satisfies Record<string, Numeric>

/** The first reason why expressions cannot be computed from the given names. */
const faultIn = (plan: Schedule, inputs: ReadonlyMap<string, number>, functions: Table): CompileError | undefined => {
  const siteOf = (index: number): Site => {
    const within = schedule(plan.nodes[plan.roots.find((root) => root >= index) as number])
    return { expr: plan.nodes[index], path: pathTo(within, within.nodes.indexOf(plan.nodes[index])) }
  }
  let variables: ReadonlySet<string> | undefined
  for (const [i, node] of plan.nodes.entries()) {
    if (node._tag === "Var" && !inputs.has(node.name)) {
      return new UnboundVariable(siteOf(i), node.name, inputs.keys())
    }
    if (node._tag === "Const" && inputs.has(node.name) && !(variables ??= new Set(variablesOf(plan))).has(node.name)) {
      return new InvalidBinding(siteOf(i), node.name, undefined)
    }
    if (node._tag === "Call" && definitionOf(node, functions)?.evaluate === undefined) {
      return callError(siteOf(i), functions)
    }
  }
  return undefined
}

const record = (exprs: ReadonlyArray<Expr>, inputs: ReadonlyMap<string, number>, functions: Table): Tape => {
  const instructions: Array<Instruction> = []
  const push = (instruction: Instruction): number => instructions.push(instruction) - 1
  const constant = (value: number): number => push({ _tag: "Constant", value })
  const valueOf = (index: number): number | undefined => constantAt(instructions, index)
  const operation = (name: string, evaluate: Numeric, args: ReadonlyArray<number>): number => {
    const values = args.map(valueOf)
    return name !== "foreign" && values.every((value) => value !== undefined)
      ? constant(evaluate(...values))
      : push({ _tag: "Operation", name, args, evaluate })
  }

  const plan = scheduleAll(shareAll(exprs))
  const indexes = scan<number>(plan, (node, args) => {
    switch (node._tag) {
      case "Num":
        return constant(node.value)
      case "Const":
        return constant(CONSTANTS[node.name])
      case "Var":
        return push({ _tag: "Input", index: inputs.get(node.name) as number })
      case "Call": {
        const definition = functions.get(node.name)
        const evaluate = definition?.evaluate as Numeric
        if (definition !== standard.get(node.name)) return operation("foreign", guarded(evaluate), args)
        return definition?.associative === true && (args.length > 1 || node.name !== "hypot")
          ? args.reduce((a, b) => operation(node.name, evaluate, [a, b]))
          : operation(node.name, evaluate, args)
      }
      default:
        return node._tag === "Pow" && valueOf(args[1]) === 2
          ? operation("mul", OPERATORS.Mul, [args[0], args[0]])
          : operation(node._tag.toLowerCase(), OPERATORS[node._tag], args)
    }
  })
  return { instructions, outputs: plan.roots.map((root) => indexes[root]), arity: inputs.size }
}

/** One tape with an output for each expression. It computes equal subtrees once, and constants not at all. */
export const lower = (
  exprs: ReadonlyArray<Expr>,
  names: ReadonlyArray<string>,
  functions: Table
): Result.Result<Tape, CompileError> => {
  const inputs = new Map(names.map((name, index) => [name, index]))
  const name = names.find((candidate, index) => inputs.get(candidate) !== index)
  if (name !== undefined)
    return Result.fail(new DuplicateName({ name, message: `The name ${clip(name)} is listed twice` }))
  const fault = faultIn(scheduleAll(exprs), inputs, functions)
  return fault === undefined ? Result.succeed(record(exprs, inputs, functions)) : Result.fail(fault)
}
