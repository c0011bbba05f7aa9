/**
 * A number domain is a set of values to evaluate over, such as fractions or intervals. It implements the operators and
 * a few primitive functions. Every other function is computed from its body.
 */
import type { Const, Expr, Num } from "../expr/model.ts"
import { call } from "../expr/node.ts"
import { schedule } from "../expr/traversal.ts"
import type { Definition } from "../functions/definition.ts"
import { branchOf, isConditional } from "../functions/laziness.ts"
import {
  isStandardDefinition,
  type PrimitiveName,
  standardDefinition,
  type StandardName
} from "../functions/standard.ts"
import { definitionOf, type Table } from "../functions/table.ts"
import { positionOf, placeholders, templateOf } from "../functions/template.ts"
import { unfold } from "../functions/unfold.ts"
import { interpret, type Meaning } from "./interpreter.ts"

/** A function in a number domain. If it gives `undefined`, the call is computed from the function's body. */
export type Operation<A> = (args: ReadonlyArray<A>) => A | undefined

/** The functions that a domain computes itself. `if` is called only when the truth of its condition is not certain. */
export type Operations<A> = Readonly<Record<PrimitiveName, Operation<A>> & Partial<Record<StandardName, Operation<A>>>>

/** The operations on one type of number. */
export interface NumberDomain<A> {
  literal(node: Num): A
  constant(name: Const["name"]): A
  variable(name: string): A
  neg(a: A): A
  add(a: A, b: A): A
  sub(a: A, b: A): A
  mul(a: A, b: A): A
  div(a: A, b: A): A
  pow(a: A, b: A): A
  /** Whether a value is other than 0, if that is certain. */
  truth(a: A): boolean | undefined
  readonly operations: Partial<Operations<A>>
  /** The value of a call as far as the facts in its definition give it, such as by `exact`. It is tried first. */
  byFacts?(definition: Definition, args: ReadonlyArray<A>): A | undefined
  /** The fallback for a call that neither the facts, the operations nor a body gave a value for. */
  otherwise(name: string, definition: Definition | undefined, args: ReadonlyArray<A>): A
}

/** The meaning of every node in a number domain. If users' bodies may be lazy, `unfold` the expression first. */
export class Semantics<A> implements Meaning<A> {
  readonly #domain: NumberDomain<A>
  readonly #functions: Table
  /** Inside a body, the values of its placeholders. */
  readonly #args: ReadonlyArray<A> | undefined

  constructor(domain: NumberDomain<A>, functions: Table, args?: ReadonlyArray<A>) {
    this.#domain = domain
    this.#functions = functions
    this.#args = args
  }

  truth(condition: A): boolean | undefined {
    return this.#domain.truth(condition)
  }

  value(node: Expr, operands: ReadonlyArray<A>): A {
    const domain = this.#domain
    switch (node._tag) {
      case "Num":
        return domain.literal(node)
      case "Const":
        return domain.constant(node.name)
      case "Var": {
        if (this.#args === undefined) return domain.variable(node.name)
        const position = positionOf(node)
        return position === undefined ? domain.variable(node.name) : this.#args[position]
      }
      case "Neg":
        return domain.neg(operands[0])
      case "Add":
        return domain.add(operands[0], operands[1])
      case "Sub":
        return domain.sub(operands[0], operands[1])
      case "Mul":
        return domain.mul(operands[0], operands[1])
      case "Div":
        return domain.div(operands[0], operands[1])
      case "Pow":
        return domain.pow(operands[0], operands[1])
      case "Call": {
        const holds = isConditional(node) ? domain.truth(operands[0]) : undefined
        if (holds !== undefined) return operands[branchOf(holds)]
        const known = definitionOf(node, this.#functions)
        // A body may use a standard function that its table omits.
        const definition = known ?? (this.#args && standardDefinition(node.name, operands.length))
        return definition === undefined
          ? domain.otherwise(node.name, undefined, operands)
          : this.apply(definition, operands)
      }
    }
  }

  /** Applies a function to values. */
  apply(definition: Definition, args: ReadonlyArray<A>): A {
    const domain = this.#domain
    let value = domain.byFacts?.(definition, args)
    if (value === undefined && isStandardDefinition(definition)) value = domain.operations[definition.name]?.(args)
    if (value === undefined && definition.body !== undefined) value = this.#byBody(definition, args)
    return value === undefined ? domain.otherwise(definition.name, definition, args) : value
  }

  #byBody(definition: Definition, args: ReadonlyArray<A>): A | undefined {
    if (isStandardDefinition(definition)) {
      const template = templateOf(definition, args.length)
      return template && interpret(template, new Semantics(this.#domain, this.#functions, args))
    }
    const generalCall = call(definition.name, placeholders(args.length))
    const { expr, functions } = unfold(generalCall, this.#functions)
    return expr === generalCall ? undefined : interpret(schedule(expr), new Semantics(this.#domain, functions, args))
  }
}
