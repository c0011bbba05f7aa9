/**
 * The first stage of printing SQL or source code, which all targets share.
 *
 * Expressions are lowered to a tape. Each instruction is then translated (`translations.ts`) into terms (`terms.ts`),
 * which use only what the target has (`target.ts`), with guards wherever its own functions would differ from ours.
 * Known bounds (`bounds.ts`) remove guards that cannot fire. `layout.ts` then chooses which terms get names, and prints
 * them.
 */
import * as Result from "effect/Result"
import { Budget } from "../../core/budget.ts"
import { abort, recover } from "../../core/abort.ts"
import { expectRecord } from "../../core/arguments.ts"
import { LimitExceeded, type LimitOptions, limitsOf } from "../../core/limits.ts"
import type { Expr } from "../../expr/model.ts"
import { call } from "../../expr/node.ts"
import { scheduleAll, variablesOf } from "../../expr/traversal.ts"
import type { Definition } from "../../functions/definition.ts"
import { requirementsOf } from "../../functions/requirements.ts"
import { functionsOf } from "../../functions/standard.ts"
import { withOmitted, type FunctionOptions, makeTable, type Table } from "../../functions/table.ts"
import { placeholders } from "../../functions/template.ts"
import { type CompileError, lower } from "../lower.ts"
import type { Instruction, Operation, Tape } from "../tape.ts"
import { divide } from "./arithmetic.ts"
import { businessTranslation } from "./business.ts"
import { InvalidName, UnsupportedFunction } from "../../notation/unwritable.ts"
import { deferredChecks } from "./deferred-checks.ts"
import { between, finite, mayBeInfinite, UNBOUNDED } from "./bounds.ts"
import type { CodeTemplate } from "./template.ts"
import { holds } from "./logic.ts"
import { OPERATORS, standardTranslations } from "./translations.ts"
import { SaturatingTerms } from "./saturation.ts"
import { type Calls, isSupplied, keepingCalls, suppliedTemplate } from "./supplied.ts"
import type { Target } from "./target.ts"
import { type Term, type TermNode, Terms } from "./terms.ts"
import { withoutUnderflow } from "./underflow.ts"

/** Every way in which writing a formula for another engine can fail. */
export type TargetError = CompileError | InvalidName | UnsupportedFunction | LimitExceeded

/** The options that all targets have. */
export interface TargetOptions extends FunctionOptions, LimitOptions {
  /** The target's text for functions that it otherwise lacks: `{ erf: ([x]) => "erf(" + x + ")" }`. */
  readonly calls?: Calls | undefined
  /**
   * Bounds that the caller guarantees: wherever such a variable has a value, that is a finite number within them. Guards
   * that then cannot fire are left out.
   */
  readonly ranges?: Readonly<Record<string, readonly [low: number, high: number]>> | undefined
}

/** Throws for a `Map` in the place of a record, which would count as empty. */
export const checkTargetOptions = ({ calls, ranges }: TargetOptions): void => {
  expectRecord(calls ?? {}, "calls")
  expectRecord(ranges ?? {}, "ranges")
}

/** How values get into a target's expressions. */
export interface Boundary {
  /** The template that reads the variable at an index as a double. */
  readonly input: (index: number, hasDeclaredRange: boolean) => CodeTemplate
  /** The template that converts the result of a supplied call to a double. */
  readonly converted: string
  /** What to make of each result. By default it is the number, after its final check. */
  readonly output?: ((terms: Terms, result: Term) => TermNode) | undefined
}

/** The terms for some expressions. */
export interface Program {
  readonly terms: Terms
  /** The results. Each is a condition, or a number that is finite or has no value. */
  readonly outputs: ReadonlyArray<TermNode>
  /** The terms that read a variable. */
  readonly inputs: ReadonlySet<Term>
}

/** A tape for the body or the domain of a function, whose inputs are its arguments. */
interface Expansion {
  readonly tape: Tape
  readonly template: CodeTemplate | undefined
}

class Emitter {
  readonly #terms: Terms
  readonly #functions: Table
  readonly #calls: Calls
  readonly #boundary: Boundary
  readonly #translations = standardTranslations()
  readonly #expansions = new Map<string, Expansion>()
  /** The functions that are being expanded. */
  readonly #open = new Set<string>()

  constructor(terms: Terms, functions: Table, calls: Calls, boundary: Boundary) {
    this.#terms = terms
    this.#functions = withOmitted(functions)
    this.#calls = calls
    this.#boundary = boundary
  }

  /** Translates a tape. `isCheckedLater` tells the instructions whose infinity would reach the result's check. */
  run(
    tape: Tape,
    input: (index: number, isCheckedLater: boolean) => Term,
    isCheckedLater: (step: number) => boolean
  ): Array<Term> {
    const values: Array<Term> = []
    const translate = (instruction: Instruction, step: number): Term => {
      switch (instruction._tag) {
        case "Constant":
          return this.#terms.of(instruction.value)
        case "Input":
          return input(instruction.index, isCheckedLater(step))
        case "Operator":
        case "Standard":
        case "Foreign": {
          const args = instruction.args.map((arg) => values[arg])
          const result = this.#operation(instruction, args, isCheckedLater(step))
          // An infinity that would only reach the final check is cheaper to drop here than to imitate on the way.
          return this.#terms.target.lacksInfinity === true && isCheckedLater(step) ? this.#terms.finite(result) : result
        }
      }
    }
    for (const [step, instruction] of tape.instructions.entries()) values.push(translate(instruction, step))
    return tape.outputs.map((output) => values[output])
  }

  #operation(operation: Operation, args: ReadonlyArray<Term>, isCheckedLater: boolean): Term {
    const terms = this.#terms
    if (operation._tag === "Operator") {
      const { operator } = operation
      if (operator !== "Div") return OPERATORS[operator](terms, ...args)
      return withoutUnderflow(terms, "quotient", args[0], args[1], (a) => divide(terms, a, args[1], isCheckedLater))
    }
    if (isSupplied(this.#calls, operation.definition.name)) return this.#expanded(operation.definition, args)
    const translation =
      operation._tag === "Standard"
        ? this.#translations[operation.definition.name]
        : businessTranslation(operation.definition)
    return translation === undefined ? this.#expanded(operation.definition, args) : translation(terms, ...args)
  }

  /**
   * Translates a call by its supplied text, guarded by its domain, or else by its body. It needs every operand, as its
   * `evaluate` does.
   */
  #expanded(definition: Definition, args: ReadonlyArray<Term>): Term {
    const terms = this.#terms
    const key = `${args.length} ${definition.name}`
    if (this.#open.has(key))
      abort(new UnsupportedFunction(definition.name, terms.target.title, "it is defined by itself"))
    const expansion = this.#expansions.get(key) ?? this.#expansion(definition, args.length)
    this.#expansions.set(key, expansion)
    this.#open.add(key)
    const results = this.run(
      expansion.tape,
      (index) => args[index],
      () => false
    )
    this.#open.delete(key)
    const { template } = expansion
    const conditions = (template === undefined ? results.slice(1) : results).map((result) => holds(terms, result))
    const isDefined = terms.and(...args.map((arg) => terms.hasValue(arg)), ...conditions)
    if (template === undefined) return terms.only(isDefined, results[0])
    const typed = args.map((arg) => terms.typed(arg))
    const [low, high] = definition.range ?? [-Infinity, Infinity]
    const make = (): Term =>
      terms.term(this.#boundary.converted, [terms.term(template, typed, UNBOUNDED)], between(low, high, true))
    return terms.only(isDefined, isDefined === true ? make() : terms.pinned(make))
  }

  /** It can abort with `UnsupportedFunction`. */
  #expansion(definition: Definition, count: number): Expansion {
    const { title } = this.#terms.target
    const args = placeholders(count)
    const node = call(definition.name, args)
    const names = variablesOf(scheduleAll(args))
    const conditions = requirementsOf(node, this.#functions) ?? []
    const template = isSupplied(this.#calls, definition.name)
      ? suppliedTemplate(this.#calls, definition.name, count, title)
      : undefined
    if (template === undefined && definition.body === undefined) {
      abort(new UnsupportedFunction(definition.name, title, "it has no body. The option calls can give its text"))
    }
    // Without its `evaluate`, a call is lowered to its body.
    const definitions = Array.from(this.#functions, (other) =>
      other === definition ? { ...definition, evaluate: undefined } : other
    )
    const tape =
      template === undefined
        ? lower([node, ...conditions], names, makeTable(definitions))
        : lower(conditions, names, this.#functions)
    if (Result.isSuccess(tape)) return { tape: tape.success, template }
    return abort(
      new UnsupportedFunction(definition.name, title, `its body or its domain is faulty. ${tape.failure.message}`)
    )
  }
}

/** The terms for expressions in the variables `names`. It can abort with any `TargetError`, so use it inside `attempt`. */
export const emit = (
  exprs: ReadonlyArray<Expr>,
  names: ReadonlyArray<string>,
  target: Target,
  boundary: Boundary,
  options: TargetOptions
): Result.Result<Program, CompileError> => {
  const { calls = {}, ranges = {} } = options
  const functions = keepingCalls(functionsOf(options), calls)
  return Result.map(lower(exprs, names, functions), (tape) => {
    const terms = new (target.lacksInfinity === true ? SaturatingTerms : Terms)(target, new Budget(limitsOf(options)))
    const inputs = new Set<Term>()
    const input = (index: number, isCheckedLater: boolean): Term => {
      const range = Object.hasOwn(ranges, names[index]) ? ranges[names[index]] : undefined
      const bounds = range !== undefined && range[0] <= range[1] ? finite(between(range[0], range[1])) : UNBOUNDED
      const term = terms.term(boundary.input(index, bounds !== UNBOUNDED), [], bounds)
      inputs.add(term)
      return isCheckedLater ? term : terms.finite(term)
    }
    const checkedLater = deferredChecks(tape, calls)
    const results = new Emitter(terms, functions, calls, boundary).run(tape, input, (step) => checkedLater[step])
    const { output = checked } = boundary
    return { terms, inputs, outputs: results.map((result) => output(terms, result)) }
  })
}

/** Adds the final check to a result: it has no value unless it is finite, and is never −0. */
const checked = (terms: Terms, result: Term): Term => {
  const { checksResults, withoutNaN } = terms.target
  if (checksResults !== undefined) return terms.term(checksResults, [terms.unsigned(result)], result)
  const isSafe = !mayBeInfinite(result) && !(result.mayBeNaN && withoutNaN !== undefined)
  return terms.typed(terms.only(isSafe || terms.isFinite(result), terms.unsigned(result)))
}

/** Runs work that may abort with one of the errors of a target, and gives that back as a value. */
export const attempt = <A>(work: () => Result.Result<A, TargetError>): Result.Result<A, TargetError> =>
  Result.flatMap(recover([LimitExceeded, InvalidName, UnsupportedFunction], work), (result) => result)
