/**
 * How a mathematician lays out a formula: a fold into boxes, each with its precedence and, like the atoms of TeX, the
 * class of what stands at its ends. Brackets and dots are put just where leaving them out would change the reading.
 * LaTeX and MathML differ only in how they spell the pieces.
 */
import type { Call, CasesWithNode, Expr } from "../../expr/model.ts"
import { Level, type Piece } from "../../expr/precedence.ts"
import { fold, schedule, variablesOf } from "../../expr/traversal.ts"
import type { Definition } from "../../functions/definition.ts"
import { standardDefinition } from "../../functions/standard.ts"
import { completed, definitionOf, type Table } from "../../functions/table.ts"
import { formatDecimal } from "../../number/rational/decimal.ts"
import { BARE, BRACKETED, type Fence, type Form, FORMS, type Manner, type Relation } from "./forms.ts"
import { GREEK, GREEK_NAMES } from "./greek.ts"

/** The operators and separators. `juxtapose` and `apply` are invisible. */
export type Sign =
  | "+"
  | "-"
  | "cdot"
  | "times"
  | "!"
  | ","
  | "juxtapose"
  | "apply"
  | Relation
  | "and"
  | "or"
  | "not"
  | "mod"

/** The spelling of each piece of a formula. */
export interface Markup {
  number(digits: string): string
  /** One Latin or Greek letter, or the name of a Greek one. */
  letter(name: string): string
  /** Any other name of a variable. */
  word(name: string): string
  /** The letters and digits of a subscript. */
  label(text: string): string
  functionName(name: string): string
  /** What the row of a function asks for in this markup: a name for it, or a whole form. */
  ownForm(definition: Definition): Definition["latex"]
  /** The names that the rows of a table ask for, each with its function. */
  ownNames(functions: Table): ReadonlyMap<string, string>
  sign(sign: Sign): string
  /** The space before the name of a function in a product. */
  readonly gap: string
  row(parts: ReadonlyArray<string>): string
  fenced(fence: Fence, inner: string): string
  fraction(above: string, below: string): string
  raised(base: string, exponent: string): string
  /** `isJoined` says that the name has no `_` before its subscript, as in `x1`. */
  lowered(base: string, subscript: string, isJoined?: boolean): string
  root(radicand: string, index?: string): string
  /** One line of a distinction of cases; the last has no condition. */
  line(value: string, condition?: string): string
  cases(lines: string): string
}

/** What stands at an end of a box, as far as it matters to a neighbour. */
type Edge = "digit" | "sign" | "word" | "function" | "bracket" | "fraction" | "callable" | "argument" | "other"

interface Box extends Piece {
  readonly first: Edge
  readonly last: Edge
  /** For a function: the same with an exponent on its name. */
  readonly raise?: ((exponent: string) => string) | undefined
  /** For cases: the lines, which an `if` around it adds to. */
  readonly lines?: string
  /** For a product that starts with a minus: the same without it. A fraction puts that minus before its bar. */
  readonly unsigned?: Box
}

const box = (text: string, level: number, first: Edge = "other", last: Edge = first): Box => ({
  text,
  level,
  first,
  last
})

/** A remainder is bracketed in a product, and not in a sum. */
const REMAINDER = (Level.sum + Level.product) / 2

const isLetter = (name: string): boolean => /^[A-Za-z]$/.test(name) || GREEK.has(name) || GREEK_NAMES.has(name)

/** Whether a reader would take a letter before a bracket for a function. */
export const isCallable = (name: string, functions: Table): boolean =>
  /^[fgh]$/.test(name) || functions.get(name) !== undefined

/** Whether a letter is better known as a function than as a factor, whatever bracket follows it. */
export const isFamousFunction = (name: string): boolean =>
  name === "Gamma" || name === "zeta" || name === "Γ" || name === "ζ"

/** The letters that make one symbol with the next, as in `dx` and `Δx`. */
const PREFIXES: ReadonlySet<string> = new Set(["d", "delta", "Delta"])

const needsDot = ({ last }: Box, { first }: Box): boolean =>
  first === "digit" ||
  last === "word" ||
  (first === "word" && last !== "digit") ||
  (last === "argument" && first !== "function") ||
  (last === "digit" && first === "fraction") ||
  (last === "callable" && first === "bracket")

const layout = (m: Markup, functions: Table, hasVariableE: boolean, bracketsArguments: boolean): CasesWithNode<Box> => {
  const vocabulary = completed(functions)
  const ownNames = m.ownNames(vocabulary)
  const bracketed = ({ text }: Box): Box => box(m.fenced("round", text), Level.atom, "bracket")
  const within = (inner: Box, least: number): Box => (inner.level < least ? bracketed(inner) : inner)
  /** Two signs never touch. */
  const following = (inner: Box, least: number): Box => within(inner, inner.first === "sign" ? Infinity : least)
  const joined = (a: Box, sign: Sign, b: Box, level: number): Box =>
    box(m.row([a.text, m.sign(sign), b.text]), level, a.first, b.last)
  const prefixed = (sign: Sign, inner: Box, level: number): Box =>
    box(m.row([m.sign(sign), inner.text]), level, "sign", inner.last)
  const negated = (inner: Box): Box => {
    const whole = prefixed("-", following(inner, Level.product), Level.product)
    return inner.first === "sign" ? whole : { ...whole, unsigned: inner }
  }
  const fraction = (above: Box, below: Box): Box =>
    box(m.fraction(above.text, below.text), Level.power, "fraction", "other")
  const product = (left: Box, right: Box): Box => {
    const [a, b] = [within(left, Level.product), following(right, Level.product)]
    if (needsDot(a, b)) return joined(a, "cdot", b, Level.product)
    return joined(a, "juxtapose", b.first === "function" ? { ...b, text: m.gap + b.text } : b, Level.product)
  }
  const power = (base: Box, exponent: string): Box =>
    box(m.raised(base.text, exponent), Level.power, base.first, base.last === "callable" ? base.last : "other")

  const variable = (name: string): Box => {
    if (isLetter(name) && name !== "e" && name !== "pi") {
      // A prefix takes a dot after it as a word does, or `d x` below a bar would look like a derivative.
      const looksCalled = isCallable(name, vocabulary) || isFamousFunction(name)
      return box(m.letter(name), Level.atom, "other", PREFIXES.has(name) ? "word" : looksCalled ? "callable" : "other")
    }
    const [, base = "", lowered, digits] =
      /^([^_\d]+)(?:_([A-Za-z]+|\d+|[A-Za-z\d][,+-]?[A-Za-z\d])|(\d+))$/.exec(name) ?? []
    if (!isLetter(base)) return box(m.word(name), Level.atom, "word")
    const subscript = digits ?? lowered
    const text = m.lowered(
      m.letter(base),
      isLetter(subscript) ? m.letter(subscript) : m.label(subscript),
      digits !== undefined
    )
    return box(text, Level.atom)
  }

  /** A leaf that looks like the name of a function takes a dot before a bracket. */
  const symbol = (leaf: Box): Box =>
    ownNames.size > 0 && leaf.last === "other" && ownNames.has(leaf.text) ? { ...leaf, last: "callable" } : leaf

  const applied = (head: string, args: ReadonlyArray<Box>, call: Call, manner: Manner = BRACKETED): Box => {
    const [only] = args
    const isBare =
      !bracketsArguments &&
      manner.takesBareArgument &&
      only.level === Level.atom &&
      only.first !== "word" &&
      !("args" in call.args[0])
    const list = args.flatMap(({ text }, i) => (i === 0 ? [text] : [m.sign(","), text]))
    const operand = isBare ? [m.sign("apply"), only.text] : [m.fenced("round", m.row(list))]
    const raise = (exponent: string): string => m.row([m.raised(head, exponent), ...operand])
    return {
      ...box(m.row([head, ...operand]), Level.power, "function", isBare ? "argument" : "bracket"),
      raise: manner.takesExponent ? raise : undefined
    }
  }

  /** With one argument, `log` is written as `ln`, unless the language lacks that. */
  const logarithmHead = (base: string | undefined): string =>
    base === undefined && functions.get("ln") === vocabulary.get("ln")
      ? m.functionName("ln")
      : m.lowered(m.functionName("log"), base ?? m.letter("e"))

  const standardCall = (form: Form, args: ReadonlyArray<Box>, call: Call): Box => {
    const [a, b, c] = args
    switch (form._tag) {
      case "Named":
        return applied(m.functionName(form.name ?? call.name), args, call, form)
      case "Relation":
        return joined(within(a, Level.sum), form.sign, within(b, Level.sum), Level.comparison)
      case "Radical":
        return box(m.root(a.text, form.index === undefined ? b?.text : m.number(form.index)), Level.power)
      case "Fenced":
        return box(m.fenced(form.fence, a.text), Level.atom)
      case "Exponential":
        return hasVariableE
          ? applied(m.functionName(call.name), args, call)
          : power(box(m.letter("e"), Level.atom), a.text)
      case "Logarithm":
        return applied(logarithmHead(form.base === undefined ? b?.text : m.number(form.base)), [a], call, BARE)
      case "Factorial": {
        const operand = within(a, Level.atom)
        return box(m.row([operand.text, m.sign("!")]), Level.power, operand.first, "other")
      }
      case "Remainder":
        return joined(within(a, Level.power), "mod", within(b, Level.power), REMAINDER)
      case "Connective":
        return joined(within(a, Level[form.sign]), form.sign, within(b, Level[form.sign] + 1), Level[form.sign])
      case "Negation":
        return prefixed("not", within(a, Level.power), Level.not)
      case "Cases": {
        const lines = m.line(b.text, a.text) + (c.lines ?? m.line(c.text))
        return { ...box(m.cases(lines), Level.conditional), lines }
      }
    }
  }

  const otherCall = (args: ReadonlyArray<Box>, call: Call): Box => {
    const definition = definitionOf(call, vocabulary)
    const own = definition && m.ownForm(definition)
    if (typeof own !== "function") return applied(own || m.functionName(call.name), args, call)
    // Its ends are unknown, so they count as those that always take a dot.
    return box(own(args.map(({ text }) => text)), Level.power, "digit", "word")
  }

  return {
    Num: ({ exact }) => {
      const [digits, exponent] = formatDecimal(exact).replace(/^-/, "").split("e")
      const plain = box(m.number(digits), Level.atom, "digit")
      const scale = exponent?.startsWith("-")
        ? m.row([m.sign("-"), m.number(exponent.slice(1))])
        : m.number(exponent ?? "")
      const tens = power(box(m.number("10"), Level.atom, "digit"), scale)
      const size = exponent === undefined ? plain : digits === "1" ? tens : joined(plain, "times", tens, Level.product)
      return exact.value < 0n ? negated(size) : size
    },
    Var: ({ name }) => symbol(variable(name)),
    Const: ({ name }) => symbol(box(m.letter(name), Level.atom)),
    Neg: ({ operand }) => negated(operand),
    Add: ({ left, right }) =>
      right.unsigned?.first === "fraction" && right.unsigned.level >= Level.product
        ? joined(within(left, Level.sum), "-", right.unsigned, Level.sum)
        : joined(within(left, Level.sum), "+", following(right, Level.sum), Level.sum),
    Sub: ({ left, right }) => joined(within(left, Level.sum), "-", following(right, REMAINDER), Level.sum),
    Mul: ({ left, right }) => (left.unsigned ? negated(product(left.unsigned, right)) : product(left, right)),
    Div: ({ left, right }) => (left.unsigned ? negated(fraction(left.unsigned, right)) : fraction(left, right)),
    Pow: ({ left, right }, { right: exponent }) =>
      left.raise !== undefined &&
      exponent._tag === "Num" &&
      exponent.exact.scale <= 0 &&
      Number.isInteger(exponent.value) &&
      exponent.value > 0
        ? { ...left, text: left.raise(right.text), raise: undefined }
        : power(within(left, Level.atom), right.text),
    Call: ({ args, name }, call) => {
      const row = standardDefinition(name, args.length)
      return row === undefined ? otherCall(args, call) : standardCall(FORMS[row.name], args, call)
    }
  }
}

/** An expression in some markup. */
export const typeset = (expr: Expr, markup: Markup, functions: Table, bracketsArguments: boolean): string =>
  fold(expr, layout(markup, functions, variablesOf(schedule(expr)).includes("e"), bracketsArguments)).text
