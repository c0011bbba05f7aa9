/** The back end that generates JavaScript. Its source is made of indexes, numbers and the fixed text in this file. */
import * as Result from "effect/Result"
import { tryCall } from "../../core/abort.ts"
import type { Numeric } from "../../functions/definition.ts"
import { evaluatorOf } from "../doubles.ts"
import { Propagation, propagationOf } from "../guards.ts"
import type { Run } from "../interpreter/interpreter.ts"
import { argsOf, constantAt, type Operation, type Tape } from "../tape.ts"

/** The most instructions in one function. Engines do not optimise huge ones, and their frames fill the stack. */
const CHUNK = 2000

/** The global `NaN` would make V8 box every number that can stand in its place. */
export const NAN = "0 / 0"

/** Whether a tape fits in one function. */
export const isShort = ({ arity, instructions, outputs }: Tape): boolean =>
  Math.max(arity, instructions.length, outputs.length) <= CHUNK

/** Source text for the instructions of one tape, and the functions that it calls. */
export class Source {
  readonly #tape: Tape
  readonly #propagation: Uint8Array
  readonly #functions = new Map<Numeric, string>()

  constructor(tape: Tape) {
    this.#tape = tape
    this.#propagation = propagationOf(tape)
  }

  /** The value of an instruction. */
  value(index: number): string {
    const value = constantAt(this.#tape.instructions, index)
    if (value === undefined) return `v${index}`
    return Number.isFinite(value) ? `(${value})` : `(${Math.sign(value) || 0} / 0)`
  }

  /** Statements for the instructions from `start` up to `end`, with `input(i)` for each input. */
  statements(input: (index: number) => string, start: number, end: number, checksEach = true): string {
    return this.#tape.instructions
      .slice(start, end)
      .map((instruction, offset) => {
        const [name, propagation] = [this.value(start + offset), this.#propagation[start + offset]]
        if (instruction._tag === "Constant") return ""
        if (instruction._tag !== "Input") return `const ${name} = ${this.#operation(instruction, propagation)};\n`
        const given = input(instruction.index)
        return `const ${name} = ${checksEach || propagation === Propagation.None ? `isFinite(${given}) ? ${given} : ${NAN}` : given};\n`
      })
      .join("")
  }

  /**
   * The body of a function for the whole tape. It defines `result`: the first output, or NaN if that has no value. It
   * runs the statement `onNonNumber`, if given, when a needed input is not a number.
   */
  body(input: (index: number) => string, onNonNumber?: string): string {
    const { instructions, outputs } = this.#tape
    const needed = instructions.flatMap((instruction, i) =>
      instruction._tag === "Input" && this.#propagation[i] !== Propagation.None
        ? [{ i, given: input(instruction.index) }]
        : []
    )
    const hidden = needed
      .filter(({ i }) => this.#propagation[i] === Propagation.OnlyNaN)
      .map(({ i }) => ` * ${this.value(i)}`)
    const output = this.value(outputs[0])
    return (
      needed.map(({ given }) => (onNonNumber ? `if (typeof ${given} !== "number") ${onNonNumber};\n` : "")).join("") +
      this.statements(input, 0, instructions.length, false) +
      // A product with 0 is NaN just when a factor is not finite.
      `const result = 0 * ${output}${hidden.join("")} === 0 ? ${output} + 0 : ${NAN};\n`
    )
  }

  /** The name by which the source calls a function. */
  #callee(f: Numeric): string {
    const name = this.#functions.get(f) ?? `f${this.#functions.size}`
    this.#functions.set(f, name)
    return name
  }

  /** The value of a JavaScript expression that may use `extra`; `undefined` where the engine will not compile it. */
  evaluate<A>(expression: string, extra?: unknown): A | undefined {
    const callees = Array.from(this.#functions.values(), (name, i) => `const ${name} = functions[${i}];\n`).join("")
    const body = `"use strict";\nconst { isFinite } = Number;\n${callees}return ${expression}`
    return Result.getOrUndefined(
      tryCall(() => {
        // oxlint-disable-next-line typescript/no-implied-eval -- generating code is the job of this file
        const link = new Function("functions", "extra", body) as (functions: Array<Numeric>, extra: unknown) => A
        return link([...this.#functions.keys()], extra)
      })
    )
  }

  #operation(operation: Operation, propagation: number): string {
    const values = operation.args.map((arg) => this.value(arg))
    return (
      this.#inline(operation, values, propagation) ?? `${this.#callee(evaluatorOf(operation))}(${values.join(", ")})`
    )
  }

  /**
   * An operation in JavaScript's own operators, if those treat NaN and poles correctly. Others call their `evaluate`.
   */
  #inline(operation: Operation, [a, b, c]: ReadonlyArray<string>, propagation: number): string | undefined {
    if (operation._tag !== "Operator") {
      const isConditional = operation._tag === "Standard" && operation.definition.name === "if"
      return isConditional ? `${a} === 0 ? ${c} : ${a} === ${a} ? ${b} : ${NAN}` : undefined
    }
    switch (operation.operator) {
      case "Neg":
        return `-${a}`
      case "Add":
        return `${a} + ${b}`
      case "Sub":
        return `${a} - ${b}`
      case "Mul":
        return `${a} * ${b}`
      case "Div":
        return propagation === Propagation.NonFinite ? `${a} / ${b}` : `${b} === 0 ? ${NAN} : ${a} / ${b}`
      case "Pow": {
        const exponent = constantAt(this.#tape.instructions, operation.args[1]) ?? 0
        return Number.isSafeInteger(exponent) && exponent > 0 ? `${a} ** ${b}` : undefined
      }
    }
  }
}

/** Generates code for a tape of any length, as several functions that pass values through the slots. */
export const generate = (tape: Tape): Run | undefined => {
  const { instructions, outputs } = tape
  const source = new Source(tape)
  const isComputed = (index: number): boolean => instructions[index]._tag !== "Constant"
  const chunkOf = (index: number): number => Math.floor(index / CHUNK)
  const loads = Array.from({ length: Math.ceil(instructions.length / CHUNK) }, () => new Set<number>())
  const stores = loads.map(() => new Set<number>())
  for (const output of outputs.filter(isComputed)) stores[chunkOf(output)].add(output)
  for (const [index, instruction] of instructions.entries()) {
    for (const arg of argsOf(instruction).filter((from) => isComputed(from) && chunkOf(from) < chunkOf(index))) {
      stores[chunkOf(arg)].add(arg)
      loads[chunkOf(index)].add(arg)
    }
  }
  const texts = loads.map(
    (loaded, chunk) =>
      "(inputs, slots) => {\n" +
      Array.from(loaded, (i) => `const ${source.value(i)} = slots[${i}];\n`).join("") +
      source.statements((i) => `inputs[${i}]`, chunk * CHUNK, (chunk + 1) * CHUNK) +
      Array.from(stores[chunk], (i) => `slots[${i}] = ${source.value(i)};\n`).join("") +
      "}"
  )
  const chunks = source.evaluate<Array<Run>>(`[${texts.join(",\n")}]`)
  if (chunks === undefined || chunks.length === 1) return chunks?.[0]
  return (inputs, slots) => {
    for (const chunk of chunks) chunk(inputs, slots)
  }
}
