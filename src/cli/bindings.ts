/** The words that give a variable a value, a point or a range. */
import * as Result from "effect/Result"
import { reserves } from "../evaluate/constants.ts"
import * as Evaluate from "../evaluate/Evaluate.ts"
import type * as Expr from "../expr/Expr.ts"
import * as Tree from "../expr/Tree.ts"
import * as Infix from "../notation/infix/Infix.ts"
import { valueOfWord } from "../notation/language.ts"
import type { Failure, UsageError } from "./failure.ts"
import { type Job, nameIn, usage, variableIn } from "./job.ts"

/** Whether a name is another spelling of a constant in a formula, as `PI` is. The evaluators only notice `pi` and `e`. */
const spellsConstantIn = (expr: Expr.Expr, name: string): boolean => {
  const meant = valueOfWord(name)
  if (meant?._tag !== "Const" || meant.name === name) return false
  return reserves(expr, meant.name) && !Tree.variables(expr).includes(name)
}

/** Reads each word `NAME=VALUE`. */
export const readBindings = <A>(
  { expr, operands }: Job,
  readValue: (text: string) => Result.Result<A, { readonly message: string }>
): Result.Result<Map<string, A>, UsageError> =>
  Result.gen(function* () {
    const env = new Map<string, A>()
    for (const word of operands) {
      const at = word.lastIndexOf("=")
      if (at < 1) return yield* usage(`Expected NAME=VALUE, not "${word}". Put a formula with spaces in quotes`)
      const name = nameIn(word.slice(0, at))
      if (env.has(name)) return yield* usage(`${name} is given twice`)
      if (spellsConstantIn(expr, name))
        return yield* usage(`${name} is read as a constant, unless --variables lists it`)
      const value = readValue(word.slice(at + 1))
      env.set(
        name,
        yield* Result.orElse(value, ({ message }) => usage(`The value of ${name} is not a number: ${message}`))
      )
    }
    return env
  })

/** A value on the command line is a constant formula in infix, such as `pi/2`. */
export const readConstant = ({ options }: Job, text: string): Result.Result<Expr.Expr, Failure> =>
  Infix.parseResult(text, {
    functions: options.functions,
    decimalComma: options.decimalComma,
    percent: options.percent
  })

/** The double that a value comes to. */
export const readDouble = (job: Job, text: string): Result.Result<number, Failure> =>
  Result.flatMap(readConstant(job, text), (expr) => Evaluate.toNumber(expr, {}, job.options))

/** A point is ±infinity, or a formula in infix. */
export const readPoint = (
  { options }: Job,
  text: string,
  advice = ""
): Result.Result<Expr.Expr | number, UsageError> => {
  if (/^[-+]?(?:inf|infinity|oo|∞)$/i.test(text)) return Result.succeed(text.startsWith("-") ? -Infinity : Infinity)
  const { decimalComma, functions, limits, percent } = options
  return Result.orElse(Infix.parseResult(text, { decimalComma, functions, limits, percent }), ({ message }) =>
    usage(`The point cannot be read. ${advice}${message}`)
  )
}

/** One variable between two points, and the values of the others. */
export interface Stretch {
  readonly name: string
  readonly ends: ReadonlyArray<Expr.Expr | number>
  readonly env: ReadonlyMap<string, number>
}

/** Whether a word is like `x=0..1`. */
export const isStretch = (word: string): boolean => /=.*\.\./.test(word)

/** Reads one word `NAME=FROM..TO`, of which an end that is left out is infinite, and any others `NAME=VALUE`. */
export const readStretch = (job: Job): Result.Result<Stretch, UsageError> =>
  Result.gen(function* () {
    const [word, another] = job.operands.filter(isStretch)
    const at = word.lastIndexOf("=")
    const ends = word.slice(at + 1).split("..")
    if (another !== undefined || ends.length !== 2 || word.includes("..."))
      return yield* usage("Give one range, as in x=0..1")
    const name = yield* variableIn(word.slice(0, at))
    const env = yield* readBindings({ ...job, operands: job.operands.filter((other) => other !== word) }, (text) =>
      readDouble(job, text)
    )
    if (env.has(name)) return yield* usage(`${name} is given twice`)
    return { name, env, ends: [yield* readPoint(job, ends[0] || "-inf"), yield* readPoint(job, ends[1] || "inf")] }
  })
