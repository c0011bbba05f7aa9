/**
 * Turns a program of the fast path into JavaScript, in which a fraction is two local variables and nothing is allocated. Where
 * that code has a value, `closures.ts` has the very same one. Keys and texts are passed to it as data, and never written into it.
 */
import * as Result from "effect/Result"
import { tryCall } from "../../core/abort.ts"
import { smallOf } from "../../exact/value.ts"
import { commonDenominator, denominatorOf, TOO_LONG } from "../../number/rational/small-fraction.ts"
import { present, propertyOf } from "../schema/fields.ts"
import { accumulate, conclude, isQuickToCompare, orderOf, type Run } from "./closures.ts"
import type { Access, Step } from "./program.ts"

/** What generated code calls. */
export interface Linkage<A> {
  readonly longestList: number
  readonly start: (record: unknown) => Run
  /** The result for a value. A text or a date is given in the place of the numerator. */
  readonly finish: (numerator: never, denominator: number) => A | undefined
  /** The result for a record on which the code gives up. */
  readonly otherwise: (record: unknown) => A
}

/** The texts for the two parts of a value. */
type Pair = readonly [numerator: string, denominator: string]

const GIVE_UP = "return otherwise(record);"

const fits = (text: string): string => `Math.abs(${text}) <= ${Number.MAX_SAFE_INTEGER}`

/** Engines share what they learn about equal source texts, which would mix up the fields of different formulas. */
let serial = 0

class Source {
  readonly lines: Array<string> = []
  readonly data: Array<unknown> = []
  #count = 0

  #datum(value: unknown): string {
    return `k${this.data.push(value) - 1}`
  }

  #declare(value = "0"): string {
    const name = `v${this.#count++}`
    this.lines.push(`let ${name} = ${value};`)
    return name
  }

  #require(condition: string): void {
    this.lines.push(`if (!(${condition})) ${GIVE_UP}`)
  }

  #assign([numerator, denominator]: Pair, [a, b]: Pair): void {
    this.lines.push(`${numerator} = ${a}; ${denominator} = ${b};`)
  }

  #unpack(fraction: string): Pair {
    const value = this.#declare(fraction)
    this.#require(`${value} !== TOO_LONG`)
    return [`${value}.numerator`, `${value}.denominator`]
  }

  /** A plain object has only its own properties and those of `Object.prototype`, so that one needs no test of ownership. */
  #read({ isOfItem, keys }: Access): string {
    return keys.reduce(
      (owner, key) => {
        const name = this.#datum(key)
        const isPlain = `Object.getPrototypeOf(${owner}) === Object.prototype && !(${name} in Object.prototype)`
        // The test with `in` comes first, since it tells the engine the shape of the object, which makes the others free.
        const isOwn = `typeof ${owner} === "object" && ${owner} !== null && ${name} in ${owner} && ${isPlain}`
        const value = this.#declare(`${isOwn} ? ${owner}[${name}] : propertyOf(${owner}, ${name})`)
        this.lines.push(`if (typeof ${value} === "object") ${value} = present(${value});`)
        return value
      },
      isOfItem ? "item" : "record"
    )
  }

  #number(value: string): Pair {
    const pair = [this.#declare(), this.#declare("1")] as const
    this.lines.push(`if (typeof ${value} === "number") {`)
    this.lines.push(
      `${pair[1]} = denominatorOf(${value}); ${pair[0]} = ${pair[1]} === 1 ? ${value} : Math.floor(${value} * ${pair[1]} + 0.5);`
    )
    this.#require(fits(pair[0]))
    this.lines.push(`} else if (typeof ${value} === "boolean") ${pair[0]} = ${value} ? 1 : 0; else {`)
    this.#assign(pair, this.#unpack(`smallOf(${value})`))
    this.lines.push("}")
    return pair
  }

  #operator(name: "add" | "sub" | "mul" | "div", [a, b]: Pair, [c, d]: Pair): Pair {
    let pair: Pair
    if (name === "mul") pair = [`${a} * ${c}`, `${b} * ${d}`]
    else if (name === "div") {
      this.#require(`${c} !== 0`)
      pair = [`${a} * (${c} < 0 ? -${d} : ${d})`, `${b} * Math.abs(${c})`]
    } else {
      const common = this.#declare(`commonDenominator(${b}, ${d})`)
      const [x, y] = [this.#declare(`${a} * (${common} / ${b})`), this.#declare(`${c} * (${common} / ${d})`)]
      this.#require(`${fits(x)} && ${fits(y)}`)
      pair = [`${x} ${name === "add" ? "+" : "-"} ${y}`, common]
    }
    const [numerator, denominator] = pair.map((part) => this.#declare(part))
    this.#require(`${fits(numerator)} && ${fits(denominator)}`)
    return [numerator, denominator]
  }

  #aggregate({ access, name, operands: [filter, body] }: Extract<Step, { readonly _tag: "Aggregate" }>): Pair {
    const items = this.#read(access)
    this.#require(`Array.isArray(${items}) && ${items}.length <= longestList`)
    const [total, count] = [[this.#declare(name === "all" ? "1" : "0"), this.#declare("1")] as const, this.#declare()]
    this.lines.push(`for (let i = 0; i < ${items}.length; i++) {`, `const item = present(${items}[i]);`)
    this.lines.push(`if (${this.write(filter)[0]} === 0) continue;`)
    const value = this.write(body)
    const isSum = name === "sum" || name === "average" || name === "count"
    const datum = this.#datum(name)
    this.#assign(
      total,
      isSum
        ? this.#operator("add", total, value)
        : this.#unpack(`accumulate(${datum}, ${packed(total)}, ${packed(value)}, ${count})`)
    )
    this.lines.push(`${count}++;`, "}")
    return name === "sum" ? total : this.#unpack(`conclude(${datum}, ${packed(total)}, ${count})`)
  }

  /** Writes the statements for a step, and gives its value. */
  write(step: Step): Pair {
    const operand = (position: number): Pair => this.write(step.operands[position])
    switch (step._tag) {
      case "Value": {
        const { value } = step
        if (value === TOO_LONG) this.lines.push(GIVE_UP)
        return typeof value === "object"
          ? [`(${value.numerator})`, `(${value.denominator})`]
          : [this.#datum(value), "1"]
      }
      case "Number":
        return this.#number(this.#read(step.access))
      case "Text": {
        const value = this.#read(step.access)
        this.#require(`typeof ${value} === "string"`)
        return [value, "1"]
      }
      case "IsPresent":
        return [this.#declare(`${this.#read(step.access)} === undefined ? 0 : 1`), "1"]
      case "Operator":
        return this.#operator(step.name, operand(0), operand(1))
      case "Compare": {
        const order = this.#declare(`orderOf(${[...operand(0), ...operand(1)].join(", ")})`)
        const [less, equal, greater] = step.outcomes
        this.#require(`${order} === ${order}`)
        return [this.#declare(`${order} < 0 ? ${less} : ${order} > 0 ? ${greater} : ${equal}`), "1"]
      }
      case "SameText": {
        const [[a], [b]] = [operand(0), operand(1)]
        this.#require(`isQuickToCompare(${a}, ${b})`)
        return [this.#declare(`${a} === ${b} ? 1 : 0`), "1"]
      }
      case "If": {
        const pair = [this.#declare(), this.#declare()] as const
        this.lines.push(`if (${operand(0)[0]} !== 0) {`)
        this.#assign(pair, operand(1))
        this.lines.push("} else {")
        this.#assign(pair, operand(2))
        this.lines.push("}")
        return pair
      }
      case "Apply":
        return this.#unpack(
          `${this.#datum(step.apply)}([${step.operands.map((each) => packed(this.write(each))).join(", ")}])`
        )
      case "Aggregate":
        return this.#aggregate(step)
      case "General": {
        const value = `(run ??= start(record)).general(${this.#datum(step.node)})`
        if (step.node.type === "number" || step.node.type === "condition") return this.#unpack(value)
        const name = this.#declare(value)
        this.#require(`${name} !== TOO_LONG`)
        return [name, "1"]
      }
    }
  }
}

const packed = ([numerator, denominator]: Pair): string => `{ numerator: ${numerator}, denominator: ${denominator} }`

/** The function for a program; `undefined` where the engine will not compile code, as under a Content-Security-Policy. */
export const generate = <A>(program: Step, linkage: Linkage<A>): ((record: unknown) => A) | undefined => {
  const source = new Source()
  const value = source.write(program)
  const helpers = {
    accumulate,
    commonDenominator,
    conclude,
    denominatorOf,
    isQuickToCompare,
    orderOf,
    present,
    propertyOf,
    smallOf,
    TOO_LONG
  }
  const scope = { ...helpers, ...linkage, ...Object.fromEntries(source.data.map((datum, i) => [`k${i}`, datum])) }
  const body = ["let run;", ...source.lines, `return finish(${value.join(", ")}) ?? otherwise(record);`].join("\n")
  const text = `"use strict"; // ${serial++}\nconst { ${Object.keys(scope).join(", ")} } = scope;\nreturn (record) => {\n${body}\n}`
  // oxlint-disable-next-line typescript/no-implied-eval -- generating code is the job of this file
  const link = () => new Function("scope", text) as (values: object) => (record: unknown) => A
  return Result.getOrUndefined(tryCall(() => link()(scope)))
}
