/** Grades a response against a key, by the kind of the key. */
import * as Result from "effect/Result"
import { hasWrittenForm, type WrittenForm } from "../algebra/rational/has-form.ts"
import { withBudget } from "../core/budget.ts"
import { clip } from "../core/names.ts"
import type { Expr } from "../expr/model.ts"
import { add, apply, constant, div, mul, num, sub, variable, zero } from "../expr/node.ts"
import { substitute } from "../expr/substitute.ts"
import { schedule } from "../expr/traversal.ts"
import {
  type Answer,
  type Complex,
  ELEMENT,
  type Grade,
  type Quantity,
  right,
  type Tuple,
  unknown,
  type Value,
  wrong
} from "./model.ts"
import { areAliases, nameIn, parameterOf } from "./names.ts"
import { conditionOf } from "./sets.ts"
import { changesValue, isKnownUnit, mayBeSameUnit } from "./units.ts"
import { Comparisons, type Criteria, NO_VALUE, variablesIn } from "./values.ts"
import { gradeWords, maySpellOut, word } from "./words.ts"

const NOUNS: Readonly<Record<Answer["_tag"], string>> = {
  Value: "one value",
  Complex: "one value",
  Quantity: "one value",
  List: "a list of solutions",
  Tuple: "several values in order",
  Region: "a set of numbers",
  Equation: "an equation",
  Word: "a word or a choice",
  Numeral: "a number with its base"
}

const FORMS: Readonly<Record<WrittenForm, string>> = {
  expanded: "multiplied out",
  factored: "fully factored",
  lowestTerms: "in lowest terms",
  singleFraction: "one fraction"
}

const otherKind = (key: Answer): Grade => wrong("kind", `The answer is ${NOUNS[key._tag]}.`)

const isRight = ({ _tag }: Grade): boolean => _tag === "Right"

/** The grade for several parts that must all be right. */
const every = (grades: ReadonlyArray<Grade>): Grade =>
  grades.find(({ _tag }) => _tag === "Wrong") ?? (grades.every(isRight) ? right() : unknown())

const shown = (answer: Answer): string => {
  if (answer._tag === "List" || answer._tag === "Tuple") return `(${answer.items.map(shown).join(", ")})`
  if (answer._tag === "Word") return answer.text
  if (answer._tag === "Numeral") return `${answer.digits}_${answer.base}`
  return String(
    answer._tag === "Region"
      ? answer.condition
      : answer._tag === "Equation"
        ? apply("eq", answer.left, answer.right)
        : answer.expr
  )
}

/** The formulas whose written form is judged. */
const formulasIn = (answer: Answer): Array<Expr> => {
  if (answer._tag === "List" || answer._tag === "Tuple") return answer.items.flatMap(formulasIn)
  return answer._tag === "Equation" ? [answer.left, answer.right] : "expr" in answer ? [answer.expr] : []
}

/** An equation as the expression that is to be 0. `y = 2x` is an equation too. */
const equationOf = (answer: Answer): Expr | undefined => {
  if (answer._tag === "Equation") return sub(answer.left, answer.right)
  return answer._tag === "Value" && answer.name !== undefined ? sub(variable(answer.name), answer.expr) : undefined
}

/** The plain number that a percentage or an angle is. */
const withoutUnit = ({ expr, unit }: Quantity): Expr | undefined =>
  unit === "%" ? div(expr, num(100)) : unit === "°" ? div(mul(expr, constant("pi")), num(180)) : undefined

type Scalar = Value | Complex | Quantity

const isScalar = (answer: Answer): answer is Scalar => "expr" in answer

const haveSameKinds = (a: ReadonlyArray<Answer>, b: ReadonlyArray<Answer>): boolean =>
  a.length === b.length && a.every((item, i) => item._tag === b[i]._tag || (isScalar(item) && isScalar(b[i])))

/** Whether the items of a list may be the entries of a tuple, written without its brackets or names. */
const mayBeEntries = (items: ReadonlyArray<Answer>, key: Tuple): boolean =>
  items.length > 1 && (items.every(isScalar) || (key.names !== undefined && haveSameKinds(items, key.items)))

class Grader {
  readonly #compare: Comparisons

  constructor(criteria: Criteria) {
    this.#compare = new Comparisons(criteria)
  }

  /** Two values that both have a unit. */
  #quantities(key: Quantity, response: Quantity): Grade {
    if (key.unit === response.unit) return this.#compare.values(key.expr, response.expr)
    return mayBeSameUnit(key.unit, response.unit)
      ? unknown()
      : wrong("unit", `The unit should be ${clip(key.unit)}, not ${clip(response.unit)}.`)
  }

  /** A response may leave out the key's unit. */
  #unitLeftOut(key: Quantity, response: Expr): Grade {
    if (changesValue(key.unit)) return unknown()
    const [grade, plain] = [this.#compare.values(key.expr, response), withoutUnit(key)]
    if (isRight(grade) || plain === undefined) return grade
    const converted = this.#compare.values(plain, response)
    // Whether radians will do in the place of degrees is for the teacher to say.
    if (isRight(converted) && key.unit === "°") return unknown()
    return converted._tag === "Wrong" ? grade : converted
  }

  /** A response may add a unit, if that does not change the number. */
  #unitAdded(key: Expr, response: Quantity): Grade {
    if (!isKnownUnit(response.unit)) return unknown()
    const [grade, plain] = [this.#compare.values(key, response.expr), withoutUnit(response)]
    if (plain === undefined) return grade
    const converted = this.#compare.values(key, plain)
    if (converted._tag !== "Wrong") return converted
    // The key 30 may be in degrees, but the key π/6 is in radians.
    const mayBeDegrees = response.unit === "°" && !schedule(key).nodes.some((node) => node._tag === "Const")
    return isRight(grade) && !mayBeDegrees ? unknown() : grade
  }

  /** Two values with different names. */
  #renamed(key: Scalar, response: Scalar, wanted: string, given: string): Grade {
    const [a, b] = [equationOf(key), equationOf(response)]
    if (a && b && variablesIn(b).includes(wanted)) return this.#compare.equations(a, b)
    // `f(t) = 2t` is `f(x) = 2x`.
    const [x, t] = [parameterOf(wanted), parameterOf(given)]
    if (x && t && x !== t && response._tag === "Value" && !variablesIn(response.expr).includes(x)) {
      const expr = substitute(response.expr, new Map([[t, variable(x)]]))
      return this.#scalars(key, { _tag: "Value", expr, name: given.replace(`(${t})`, `(${x})`) })
    }
    if (!/[(_/']/.test(wanted + given))
      return wrong("kind", `The answer is the value of ${clip(wanted)}, not of ${clip(given)}.`)
    const grade = this.#scalars(key, { ...response, name: undefined })
    return isRight(grade) && !areAliases(wanted, given) ? unknown() : grade
  }

  #scalars(key: Scalar, response: Scalar): Grade {
    if (key.name !== undefined && response.name !== undefined && key.name !== response.name)
      return this.#renamed(key, response, key.name, response.name)
    if (key._tag === "Quantity")
      return response._tag === "Quantity" ? this.#quantities(key, response) : this.#unitLeftOut(key, response.expr)
    if (response._tag === "Quantity") return this.#unitAdded(key.expr, response)
    if (key._tag === "Value" && response._tag === "Value") return this.#compare.values(key.expr, response.expr)
    const [[a, b], [c, d]] = [key, response].map((each) =>
      each._tag === "Complex" ? [each.real, each.imaginary] : [each.expr, zero]
    )
    const size = apply("sqrt", add(mul(a, a), mul(b, b)))
    const [real, imaginary] = [this.#compare.values(a, c, size), this.#compare.values(b, d, size)]
    // A root of a negative number has no real value, but may be meant as a complex one.
    if (variablesIn(c).includes("i") || (real._tag === "Wrong" && real.reason === NO_VALUE)) return unknown()
    return real._tag === "Wrong" || imaginary._tag === "Wrong"
      ? wrong("value", `The ${real._tag === "Wrong" ? "real" : "imaginary"} part is not right.`)
      : every([real, imaginary])
  }

  /** Each item of the key needs one of the response for itself. A solution may be repeated. */
  #lists(key: ReadonlyArray<Answer>, response: ReadonlyArray<Answer>): Grade {
    const known = response.map((): Array<Grade | undefined> => [])
    const gradeOf = (i: number, j: number): Grade => (known[j][i] ??= this.grade(key[i], response[j]))
    // Within a tolerance, one item may be right for several. So this is a bipartite matching, by augmenting paths.
    const partners = new Map<number, number>()
    const match = (i: number, visited: Set<number>): boolean => {
      const canTake = (j: number): boolean => {
        if (visited.has(j) || !isRight(gradeOf(i, j))) return false
        const rival = partners.get(j)
        return rival === undefined || match(rival, visited.add(j))
      }
      const indexes = [...response.keys()]
      const partner = indexes.find((j) => !partners.has(j) && canTake(j)) ?? indexes.find(canTake)
      if (partner !== undefined) partners.set(partner, i)
      return partner !== undefined
    }
    const unmatched = [...key.keys()].filter((i) => !match(i, new Set()))
    const leftOver = [...response.keys()].filter((j) => !partners.has(j) && !key.some((_, i) => isRight(gradeOf(i, j))))
    const extra = leftOver.find((j) => key.every((_, i) => gradeOf(i, j)._tag === "Wrong"))
    if (extra !== undefined) return wrong("extra", `${clip(shown(response[extra]))} is not a solution.`)
    const missing = unmatched.find((i) => response.every((_, j) => gradeOf(i, j)._tag !== "Unknown"))
    if (missing !== undefined) return wrong("missing", `The solution ${clip(shown(key[missing]))} is missing.`)
    return unmatched.length + leftOver.length === 0 ? right() : unknown()
  }

  #tuples(key: Tuple, { items, names }: Pick<Tuple, "items" | "names">): Grade {
    if (items.length !== key.items.length)
      return wrong("kind", `The answer has ${key.items.length} entries, not ${items.length}.`)
    // A key without names has its unknowns in the order of the alphabet, which says nothing if they are written in another.
    const positions = key.items.map((_, i) => (names && key.names ? names.indexOf(key.names[i]) : i))
    if (positions.includes(-1)) return wrong("kind", `The answer gives ${clip(key.names?.join(", ") ?? "")}.`)
    if (names !== undefined && key.names === undefined && names.join() !== names.toSorted().join()) return unknown()
    return every(
      key.items.map((item, i) => {
        const grade = this.grade(item, items[positions[i]])
        return grade._tag === "Wrong"
          ? wrong(grade.code, `${key.names?.[i] ?? `Entry ${i + 1}`}: ${grade.reason}`)
          : grade
      })
    )
  }

  #sets(key: Answer, response: Answer): Grade {
    const [a, b] = [key, response].map((answer) => {
      const [low, high] = answer._tag === "Tuple" ? answer.items : []
      const isPoint =
        low?._tag === "Value" &&
        high?._tag === "Value" &&
        this.#compare.holds(apply("lt", low.expr, high.expr)) === false
      return isPoint ? undefined : conditionOf(answer)
    })
    if (a === undefined || b === undefined) return otherKind(key)
    // An interval has no letter, so it takes the one that only the inequalities have.
    const parameters = [a, b].flatMap((condition) =>
      variablesIn(condition).includes(ELEMENT) ? variablesIn(condition) : []
    )
    const letters = variablesIn(a, b).filter((name) => !parameters.includes(name))
    if (parameters.length === 0 || letters.length === 0) return this.#compare.solutions(a, b)
    const [x, y] = [a, b].map((condition) => substitute(condition, new Map([[ELEMENT, variable(letters[0])]])))
    return letters.length === 1 ? this.#compare.solutions(x, y) : otherKind(key)
  }

  grade(key: Answer, response: Answer): Grade {
    if (response._tag === "Word" && key._tag !== "Word" && !(key._tag === "List" && key.items.length > 0)) {
      if (key._tag === "Value" && key.expr._tag === "Var") return gradeWords(word(key.expr.name), response)
      return maySpellOut(response) ? unknown() : otherKind(key)
    }
    if (key._tag === "Region" || response._tag === "Region") return this.#sets(key, response)
    if (key._tag === "Tuple" && response._tag === "List" && mayBeEntries(response.items, key)) {
      // Without brackets the values are in the order of the key's names. If it has none, they may not be meant in any order.
      const grade = this.#tuples(key, response)
      return key.names === undefined && isRight(grade) ? unknown() : grade
    }
    if (key._tag === "List" && response._tag === "Tuple" && key.items.length > 0) {
      if (response.names === undefined && key.items.every(isScalar)) return otherKind(key)
      // The key `1, 2` does not say which unknown has which value.
      const isUnnamed = key.items.every((item) => nameIn(item) === undefined)
      if (response.names !== undefined && isUnnamed && haveSameKinds(key.items, response.items)) return unknown()
    }
    if (key._tag === "List" || response._tag === "List")
      return this.#lists(
        key._tag === "List" ? key.items : [key],
        response._tag === "List" ? response.items : [response]
      )
    // The ratio `b:a` or the point `Q` may still say what the key says of `a:b` or `P`.
    const [wanted, given] = [nameIn(key), nameIn(response)]
    if (!isScalar(key) && wanted !== undefined && given !== undefined && wanted !== given) return unknown()
    switch (key._tag) {
      case "Value":
      case "Complex":
      case "Quantity":
        return isScalar(response) ? this.#scalars(key, response) : this.#equations(key, response)
      case "Equation":
        return this.#equations(key, response)
      case "Tuple":
        return response._tag === "Tuple" ? this.#tuples(key, response) : otherKind(key)
      case "Word":
        if (response._tag === "Word") return gradeWords(key, response)
        if (response._tag === "Value" && response.expr._tag === "Var") return gradeWords(key, word(response.expr.name))
        return /[: ]/.test(key.text) ? unknown() : otherKind(key)
      case "Numeral":
        if (response._tag !== "Numeral")
          return shown(response) === key.digits ? wrong("form", "The base is missing.") : otherKind(key)
        if (response.base !== key.base) return wrong("form", `The answer is in base ${key.base}.`)
        return response.digits === key.digits ? right() : wrong("value", "That is not the right value.")
    }
  }

  #equations(key: Answer, response: Answer): Grade {
    const [a, b] = [equationOf(key), equationOf(response)]
    if (a === undefined || b === undefined) return otherKind(key)
    // Where the key is `x = 5`, the equation has to be solved.
    return key._tag === "Value" &&
      variablesIn(key.expr).length === 0 &&
      !isScalar(response) &&
      !(response._tag === "Equation" && response.right._tag === "Var")
      ? otherKind(key)
      : this.#compare.equations(a, b)
  }
}

/** The grade of a response that has been read. With `form`, each of its formulas must also be written in that form. */
export const grade = (key: Answer, response: Answer, criteria: Criteria, form: WrittenForm | undefined): Grade => {
  const found = new Grader(criteria).grade(key, response)
  if (!isRight(found) || form === undefined) return found
  const hasForm = withBudget(criteria.limits, (budget) =>
    Result.all(formulasIn(response).map((expr) => hasWrittenForm(expr, form, criteria, budget)))
  )
  if (Result.isFailure(hasForm)) return unknown()
  return hasForm.success.every(Boolean) ? found : wrong("form", `The value is right, but it should be ${FORMS[form]}.`)
}
