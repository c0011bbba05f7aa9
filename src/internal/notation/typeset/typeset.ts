/**
 * Lays out a formula in mathematical notation, for both LaTeX and MathML. They differ only in their `Markup`.
 *
 * The layout is a fold into boxes. Each box has a precedence and, like an atom in TeX, a class for each of its two
 * ends. Brackets and multiplication dots are added only where leaving them out would change the meaning.
 */
import type { Call, CasesWithNode, Expr } from "../../expr/model.ts"
import { Level, type Piece } from "../../expr/precedence.ts"
import { fold, schedule, variablesOf } from "../../expr/traversal.ts"
import type { Definition } from "../../functions/definition.ts"
import { standardDefinition } from "../../functions/standard.ts"
import { withOmitted, definitionOf, type Table } from "../../functions/table.ts"
import { formatDecimal } from "../../number/rational/decimal.ts"
import {
  BARE,
  BRACKETED,
  type Fence,
  type CallLayout,
  CALL_LAYOUTS,
  type NameStyle,
  type Relation
} from "./call-layouts.ts"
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
  /** The custom markup that a function's definition gives: a name, or a function that prints the entire call. */
  customForm(definition: Definition): Definition["latex"]
  /** Maps the custom names of a table's definitions to their functions. */
  customNames(functions: Table): ReadonlyMap<string, string>
  sign(sign: Sign): string
  /** The space before the name of a function in a product. */
  readonly gap: string
  row(parts: ReadonlyArray<string>): string
  fenced(fence: Fence, inner: string): string
  fraction(numerator: string, denominator: string): string
  superscript(base: string, exponent: string): string
  /** `isJoined` says that the name has no `_` before its subscript, as in `x1`. */
  subscript(base: string, subscript: string, isJoined?: boolean): string
  root(radicand: string, index?: string): string
  /** One line of a piecewise definition. The last has no condition. */
  line(value: string, condition?: string): string
  cases(lines: string): string
}

/** The class of the symbol at one end of a box. It decides whether a product needs a dot or brackets. */
type AtomClass = "digit" | "sign" | "word" | "function" | "bracket" | "fraction" | "callable" | "argument" | "other"

interface Box extends Piece {
  readonly first: AtomClass
  readonly last: AtomClass
  /** For a call: prints it with an exponent on the function's name. */
  readonly raise?: ((exponent: string) => string) | undefined
  /** For a piecewise definition: its lines, which an enclosing `if` extends. */
  readonly lines?: string
  /** For a product that starts with a minus: the box without it. A fraction puts that minus before its bar. */
  readonly unsigned?: Box
}

const box = (text: string, level: number, first: AtomClass = "other", last: AtomClass = first): Box => ({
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
export const isWellKnownFunction = (name: string): boolean =>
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

const layout = (
  markup: Markup,
  functions: Table,
  hasVariableE: boolean,
  bracketsArguments: boolean
): CasesWithNode<Box> => {
  const vocabulary = withOmitted(functions)
  const customNames = markup.customNames(vocabulary)
  const bracketed = ({ text }: Box): Box => box(markup.fenced("round", text), Level.atom, "bracket")
  const within = (inner: Box, minLevel: number): Box => (inner.level < minLevel ? bracketed(inner) : inner)
  /** Like `within`, but it also brackets a leading sign, so that two signs are never adjacent. */
  const following = (inner: Box, minLevel: number): Box => within(inner, inner.first === "sign" ? Infinity : minLevel)
  const joined = (a: Box, sign: Sign, b: Box, level: number): Box =>
    box(markup.row([a.text, markup.sign(sign), b.text]), level, a.first, b.last)
  const prefixed = (sign: Sign, inner: Box, level: number): Box =>
    box(markup.row([markup.sign(sign), inner.text]), level, "sign", inner.last)
  const negated = (inner: Box): Box => {
    const negative = prefixed("-", following(inner, Level.product), Level.product)
    return inner.first === "sign" ? negative : { ...negative, unsigned: inner }
  }
  const fraction = (numerator: Box, denominator: Box): Box =>
    box(markup.fraction(numerator.text, denominator.text), Level.power, "fraction", "other")
  const product = (left: Box, right: Box): Box => {
    const [a, b] = [within(left, Level.product), following(right, Level.product)]
    if (needsDot(a, b)) return joined(a, "cdot", b, Level.product)
    return joined(a, "juxtapose", b.first === "function" ? { ...b, text: markup.gap + b.text } : b, Level.product)
  }
  const power = (base: Box, exponent: string): Box =>
    box(
      markup.superscript(base.text, exponent),
      Level.power,
      base.first,
      base.last === "callable" ? base.last : "other"
    )

  const variable = (name: string): Box => {
    if (isLetter(name) && name !== "e" && name !== "pi") {
      // A prefix takes a dot after it as a word does, or `d x` below a bar would look like a derivative.
      const looksCalled = isCallable(name, vocabulary) || isWellKnownFunction(name)
      return box(
        markup.letter(name),
        Level.atom,
        "other",
        PREFIXES.has(name) ? "word" : looksCalled ? "callable" : "other"
      )
    }
    const [, base = "", afterUnderscore, digits] =
      /^([^_\d]+)(?:_([A-Za-z]+|\d+|[A-Za-z\d][,+-]?[A-Za-z\d])|(\d+))$/.exec(name) ?? []
    if (!isLetter(base)) return box(markup.word(name), Level.atom, "word")
    const subscript = digits ?? afterUnderscore
    const text = markup.subscript(
      markup.letter(base),
      isLetter(subscript) ? markup.letter(subscript) : markup.label(subscript),
      digits !== undefined
    )
    return box(text, Level.atom)
  }

  /** A leaf that looks like the name of a function takes a dot before a bracket. */
  const symbol = (leaf: Box): Box =>
    customNames.size > 0 && leaf.last === "other" && customNames.has(leaf.text) ? { ...leaf, last: "callable" } : leaf

  const applied = (head: string, args: ReadonlyArray<Box>, call: Call, style: NameStyle = BRACKETED): Box => {
    const [only] = args
    const isBare =
      !bracketsArguments &&
      style.takesBareArgument &&
      only.level === Level.atom &&
      only.first !== "word" &&
      !("args" in call.args[0])
    const list = args.flatMap(({ text }, i) => (i === 0 ? [text] : [markup.sign(","), text]))
    const operand = isBare ? [markup.sign("apply"), only.text] : [markup.fenced("round", markup.row(list))]
    const raise = (exponent: string): string => markup.row([markup.superscript(head, exponent), ...operand])
    return {
      ...box(markup.row([head, ...operand]), Level.power, "function", isBare ? "argument" : "bracket"),
      raise: style.takesExponent ? raise : undefined
    }
  }

  /** With one argument, `log` is written as `ln`, unless the language lacks that. */
  const logarithmHead = (base: string | undefined): string =>
    base === undefined && functions.get("ln") === vocabulary.get("ln")
      ? markup.functionName("ln")
      : markup.subscript(markup.functionName("log"), base ?? markup.letter("e"))

  const standardCall = (callLayout: CallLayout, args: ReadonlyArray<Box>, call: Call): Box => {
    const [a, b, c] = args
    switch (callLayout._tag) {
      case "Named":
        return applied(markup.functionName(callLayout.name ?? call.name), args, call, callLayout)
      case "Relation":
        return joined(within(a, Level.sum), callLayout.sign, within(b, Level.sum), Level.comparison)
      case "Radical":
        return box(
          markup.root(a.text, callLayout.index === undefined ? b?.text : markup.number(callLayout.index)),
          Level.power
        )
      case "Fenced":
        return box(markup.fenced(callLayout.fence, a.text), Level.atom)
      case "Exponential":
        return hasVariableE
          ? applied(markup.functionName(call.name), args, call)
          : power(box(markup.letter("e"), Level.atom), a.text)
      case "Logarithm":
        return applied(
          logarithmHead(callLayout.base === undefined ? b?.text : markup.number(callLayout.base)),
          [a],
          call,
          BARE
        )
      case "Factorial": {
        const operand = within(a, Level.atom)
        return box(markup.row([operand.text, markup.sign("!")]), Level.power, operand.first, "other")
      }
      case "Remainder":
        return joined(within(a, Level.power), "mod", within(b, Level.power), REMAINDER)
      case "Connective":
        return joined(
          within(a, Level[callLayout.sign]),
          callLayout.sign,
          within(b, Level[callLayout.sign] + 1),
          Level[callLayout.sign]
        )
      case "Negation":
        return prefixed("not", within(a, Level.power), Level.not)
      case "Cases": {
        const lines = markup.line(b.text, a.text) + (c.lines ?? markup.line(c.text))
        return { ...box(markup.cases(lines), Level.conditional), lines }
      }
    }
  }

  const otherCall = (args: ReadonlyArray<Box>, call: Call): Box => {
    const definition = definitionOf(call, vocabulary)
    const custom = definition && markup.customForm(definition)
    if (typeof custom !== "function") return applied(custom || markup.functionName(call.name), args, call)
    // Its ends are unknown, so they count as those that always take a dot.
    return box(custom(args.map(({ text }) => text)), Level.power, "digit", "word")
  }

  return {
    Num: ({ exact }) => {
      const [digits, exponent] = formatDecimal(exact).replace(/^-/, "").split("e")
      const plain = box(markup.number(digits), Level.atom, "digit")
      const scale = exponent?.startsWith("-")
        ? markup.row([markup.sign("-"), markup.number(exponent.slice(1))])
        : markup.number(exponent ?? "")
      const tens = power(box(markup.number("10"), Level.atom, "digit"), scale)
      const size = exponent === undefined ? plain : digits === "1" ? tens : joined(plain, "times", tens, Level.product)
      return exact.value < 0n ? negated(size) : size
    },
    Var: ({ name }) => symbol(variable(name)),
    Const: ({ name }) => symbol(box(markup.letter(name), Level.atom)),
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
      const definition = standardDefinition(name, args.length)
      return definition === undefined ? otherCall(args, call) : standardCall(CALL_LAYOUTS[definition.name], args, call)
    }
  }
}

/** Prints an expression in the given markup. */
export const typeset = (expr: Expr, markup: Markup, functions: Table, bracketsArguments: boolean): string =>
  fold(expr, layout(markup, functions, variablesOf(schedule(expr)).includes("e"), bracketsArguments)).text
