/** From expressions to a tape: users' bodies are inlined, common subexpressions merged, and constants folded. */
import * as Result from "effect/Result"
import { type UnfoldedTogether, unfoldTogether } from "../functions/unfold-together.ts"
import { CONSTANTS, reservedConstants } from "../evaluate/constants.ts"
import {
  type AboutVariable,
  callError,
  InvalidBinding,
  UnboundVariable,
  type UnknownFunction,
  type WrongArity
} from "../evaluate/errors.ts"
import type { Expr } from "../expr/model.ts"
import { clip } from "../core/names.ts"
import { shareAll } from "../expr/sharing.ts"
import { TaggedError } from "../core/tagged-error.ts"
import { scan, scheduleAll } from "../expr/traversal.ts"
import type { Definition } from "../functions/definition.ts"
import { isStandardDefinition } from "../functions/standard.ts"
import { definitionOf, type Table } from "../functions/table.ts"
import { hasEvaluate } from "../functions/unfold.ts"
import { evaluatorOf } from "./doubles.ts"
import { constantAt, type ForeignDefinition, type Instruction, type Operation, type Tape } from "./tape.ts"

/** A name is listed twice among the parameters. */
export class DuplicateName extends TaggedError("DuplicateName")<AboutVariable & { readonly message: string }> {
  constructor({ message, name }: { readonly name: string; readonly message: string }) {
    super({ name, variable: name, message })
  }
}

/** Every way in which compiling a value can fail. */
export type CompileError = UnboundVariable | InvalidBinding | UnknownFunction | WrongArity | DuplicateName

/**
 * The first reason why expressions cannot be computed from the given names. It points into the input. `written` is what
 * the user gave: a constant that only a body or a derivative brings in does not clash with a name.
 */
export const compileErrorIn = (
  unfolded: UnfoldedTogether,
  names: ReadonlyArray<string>,
  written: ReadonlyArray<Expr>
): CompileError | undefined => {
  const inputs = new Set<string>()
  for (const name of names) {
    if (inputs.has(name)) return new DuplicateName({ name, message: `The name ${clip(name)} is listed twice` })
    inputs.add(name)
  }
  const { exprs, functions, language, siteOf } = unfolded
  let constants: ReadonlySet<string> | undefined
  for (const node of scheduleAll(exprs).nodes) {
    if (node._tag === "Var" && !inputs.has(node.name)) return new UnboundVariable(siteOf(node), node.name, inputs)
    if (
      node._tag === "Const" &&
      inputs.has(node.name) &&
      (constants ??= reservedConstants(scheduleAll(written))).has(node.name)
    ) {
      return new InvalidBinding(siteOf(node), node.name, undefined)
    }
    if (node._tag === "Call" && definitionOf(node, functions)?.evaluate === undefined) {
      return callError(siteOf(node), language)
    }
  }
  return undefined
}

const isComputable = (definition: Definition | undefined): definition is ForeignDefinition =>
  definition?.evaluate !== undefined

/** Builds the tape. Each variable must be among the names, and each function must have an `evaluate`. */
const record = ({ exprs, functions }: UnfoldedTogether, names: ReadonlyArray<string>): Tape => {
  const inputs = new Map(names.map((name, index) => [name, index]))
  const instructions: Array<Instruction> = []
  const push = (instruction: Instruction): number => instructions.push(instruction) - 1
  const constant = (value: number): number => push({ _tag: "Constant", value })
  const valueOf = (index: number): number | undefined => constantAt(instructions, index)
  const folded = (operation: Operation): number => {
    const values = operation.args.map(valueOf)
    return values.every((value) => value !== undefined) ? constant(evaluatorOf(operation)(...values)) : push(operation)
  }
  // A user's function is never called while compiling.
  const call = (definition: ForeignDefinition, args: ReadonlyArray<number>): number => {
    if (definition.associative === true && args.length > 2) return args.reduce((a, b) => call(definition, [a, b]))
    if (!isStandardDefinition(definition)) return push({ _tag: "Foreign", definition, args })
    return definition.picks !== undefined && args.length === 1
      ? args[0]
      : folded({ _tag: "Standard", definition, args })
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
        return isComputable(definition) ? call(definition, args) : constant(NaN)
      }
      case "Pow":
        return valueOf(args[1]) === 2
          ? folded({ _tag: "Operator", operator: "Mul", args: [args[0], args[0]] })
          : folded({ _tag: "Operator", operator: "Pow", args })
      case "Neg":
      case "Add":
      case "Sub":
      case "Mul":
      case "Div":
        return folded({ _tag: "Operator", operator: node._tag, args })
    }
  })
  return { instructions, outputs: plan.roots.map((root) => indexes[root]), arity: names.length }
}

/** One tape with an output for each expression. A function with an `evaluate` stays a call, as in `toNumber`. */
export const lower = (
  exprs: ReadonlyArray<Expr>,
  names: ReadonlyArray<string>,
  functions: Table,
  written: ReadonlyArray<Expr> = exprs
): Result.Result<Tape, CompileError> => {
  const unfolded = unfoldTogether(exprs, functions, hasEvaluate)
  const error = compileErrorIn(unfolded, names, written)
  return error === undefined ? Result.succeed(record(unfolded, names)) : Result.fail(error)
}
