/** Checks operators and calls: those of arithmetic, of spreadsheets, and of texts and dates. */
import type { Call, Expr } from "../../expr/model.ts"
import { add, apply, call, isExpr, num, one, withChildren } from "../../expr/node.ts"
import { accepts, type Arity, countsOf } from "../../functions/definition.ts"
import { isStandardDefinition } from "../../functions/standard.ts"
import { businessDefinition, noValue, truncated } from "../../notation/spreadsheet/meanings.ts"
import type { Span } from "../../parser/index.ts"
import { AGGREGATES, type AggregateName, arityOf, type Builtin, BUILTINS } from "../builtins.ts"
import type { ValueType } from "../schema/fields.ts"
import type { SpreadsheetCall } from "../syntax/tree.ts"
import type { FormulaFunction } from "../syntax/vocabulary.ts"
import { commonType, expectAll, fits, literalTextOf, mismatch } from "./expect.ts"
import { aggregate, notAList, reportOuterAggregate } from "./lists.ts"
import { comparison, conditional, connect, connective, errorFallback, firstCase, selection } from "./logic.ts"
import { isNumeric, type Term, type Terms } from "./terms.ts"

const exprsOf = (args: ReadonlyArray<Term>): Array<Expr> => args.map(({ expr }) => expr)

export const isAggregate = (name: string): name is AggregateName => Object.hasOwn(AGGREGATES, name)

/** Whether the one argument of `sum` or the like was meant to be a list: it has a filter, or is nothing but a field. */
const wantsList = ({ source }: Terms, { filter, node, span }: Term, call: Span): boolean =>
  filter !== undefined || (node?._tag === "Field" && /^\w+\s*[(（]\s*$/.test(source.slice(call.start, span.start)))

/** Whether a call has as many arguments as it should. It reports one that has not. */
const hasArity = (terms: Terms, name: string, arity: Arity, actual: number, span: Span): boolean => {
  if (accepts(arity, actual)) return true
  terms.fail(
    "argument-count",
    span,
    { name, ...countsOf(arity), actual },
    { reason: { _tag: "WrongArity", name, expected: arity, actual } }
  )
  return false
}

/** What `+` or `-` on texts or dates has to be written as. */
const adviceFor = (terms: Terms, { _tag }: Expr, [left, right]: ReadonlyArray<Term>): string | undefined => {
  if (_tag !== "Add" && _tag !== "Sub") return undefined
  const called = (name: string, ...args: Array<string>): string =>
    `${name}(${args.join(`${terms.vocabulary.separator} `)})`
  const [a, b] = [terms.textOf(left), terms.textOf(right)]
  if (left.type === "text" && right.type === "text" && _tag === "Add") return called("concat", a, b)
  if (left.type === "date" && right.type === "date" && _tag === "Sub") return called("daysBetween", b, a)
  return left.type === "date" && right.type === "number"
    ? called("addDays", a, _tag === "Add" ? b : /^[\w.]+$/.test(b) ? `-${b}` : `-(${b})`)
    : undefined
}

/** An operator of arithmetic, or a call that takes numbers and gives one. */
export const operation = (terms: Terms, node: Expr, args: ReadonlyArray<Term>, span: Span): Term => {
  const advice = adviceFor(terms, node, args)
  if (advice !== undefined) return mismatch(terms, args[0], "number", { span, text: advice })
  if (!expectAll(terms, args, () => "number")) return terms.error(span)
  return terms.arithmetic(args, "number", span, withChildren(node, exprsOf(args)))
}

/** `min` or `max` of several dates. */
const extremeDate = (terms: Terms, callee: "min" | "max", args: ReadonlyArray<Term>, span: Span): Term =>
  expectAll(terms, args, () => "date")
    ? terms.ofNode(args, { _tag: "Call", type: "date", span, callee, args: args.map((arg) => terms.nodeOf(arg)) })
    : terms.error(span)

/** Warns of `round(price*1,19)`, whose comma was probably meant as a decimal mark. */
const checkPlaces = (terms: Terms, name: string, [, places]: ReadonlyArray<Term | undefined>): void => {
  if (!/^(?:round(?:up|down)?|trunc)$/i.test(name) || places?.expr._tag !== "Num" || places.expr.value < 5) return
  const before = /(?<![\w.])\d+,$/.exec(terms.source.slice(Math.max(0, places.span.start - 30), places.span.start))
  if (before === null) return
  const span = { start: places.span.start - before[0].length, end: places.span.end }
  const replacement = terms.textOf({ span }).replace(",", ".")
  terms.warn("decimal-comma", span, { places: places.expr.value, replacement }, replacement)
}

/** A call of a function in the table of arithmetic. Comparisons and logic are such calls too. */
export const arithmeticCall = (terms: Terms, node: Call, args: ReadonlyArray<Term>, span: Span): Term => {
  const { name } = node
  const definition = terms.vocabulary.language.vocabulary.get(name)
  if (isAggregate(name) && terms.vocabulary.formulaFunction(name) === name && args.length === 1) {
    if (args[0].items.length > 0) return aggregate(terms, name, args[0], span)
    if (wantsList(terms, args[0], span)) return notAList(terms, name, args[0])
    reportOuterAggregate(terms, args[0], "warning")
  }
  checkPlaces(terms, name, args)
  if (definition?.body === businessDefinition("iferror").body)
    return errorFallback(terms, args, span, (parts) => call(name, parts))
  if (!isStandardDefinition(definition)) {
    // Nothing says whether a user's function takes numbers or conditions.
    if (
      !expectAll(terms, args, (position) =>
        args[position].type === "condition" && definition?.needs !== undefined ? "condition" : "number"
      )
    )
      return terms.error(span)
    return terms.arithmetic(
      args,
      definition?.comparison === undefined ? "number" : "condition",
      span,
      call(name, exprsOf(args))
    )
  }
  if (definition.comparison !== undefined) return comparison(terms, definition.name, args[0], args[1], span)
  switch (definition.name) {
    case "and":
    case "or":
      return connective(terms, definition.name, args[0], args[1], span)
    case "not":
      return negation(terms, args[0], span)
    case "if":
      return conditional(terms, args, span)
    case "min":
    case "max":
      return args.some(({ type }) => type === "date")
        ? extremeDate(terms, definition.name, args, span)
        : operation(terms, node, args, span)
    default:
      return operation(terms, node, args, span)
  }
}

export const negation = (terms: Terms, operand: Term, span: Span): Term =>
  expectAll(terms, [operand], () => "condition")
    ? terms.arithmetic([operand], "condition", span, apply("not", operand.expr))
    : terms.error(span)

/** The functions of a spreadsheet that take conditions. */
const ON_CONDITIONS = new Set(["AND", "OR", "XOR", "NOT"])

/** The conditions and the values of `IFS` or `CHOOSE`. */
const casesOf = (terms: Terms, name: string, args: ReadonlyArray<Term>, span: Span): Array<readonly [Term, Term]> => {
  if (name === "IFS") return Array.from({ length: args.length / 2 }, (_, i) => [args[2 * i], args[2 * i + 1]])
  const [index, ...values] = args
  const isAt = (position: number): Term =>
    terms.arithmetic([index], "condition", span, apply("eq", truncated(index.expr), position))
  return values.map((value, i) => [isAt(i + 1), value])
}

/** A call of a spreadsheet's function, which becomes its meaning in standard functions. */
export const spreadsheetCall = (
  terms: Terms,
  written: SpreadsheetCall,
  given: ReadonlyArray<Term>,
  span: Span,
  finish: (meaning: Expr) => Expr
): Term => {
  const { definition, isCaught } = written
  const name = written.name.toUpperCase()
  const arity = definition.inPairs === true && given.length % 2 === 1 ? given.length + 1 : definition.arity
  if (!hasArity(terms, written.name, arity, given.length, span)) return terms.error(span)
  const args =
    given.length < (definition.paddedTo ?? 0) ? [...given, terms.arithmetic([], "condition", span, num(0))] : given
  const build = (parts: ReadonlyArray<Expr>): Expr =>
    finish(((isCaught ? definition.meaningInErrorHandler : undefined) ?? definition.meaning)(parts))
  checkPlaces(terms, name, args)
  if (name === "IF" && given.length === 2 && !fits(terms, args[1], "condition") && args[1].type !== "error") {
    return terms.fail("missing-else", span, {
      replacement: `IF(condition${terms.vocabulary.separator} one value${terms.vocabulary.separator} another)`
    })
  }
  if (name === "IF") return conditional(terms, args, span)
  if (name === "IFERROR") return errorFallback(terms, args, span, build)
  if ((name === "MIN" || name === "MAX") && args.some(({ type }) => type === "date"))
    return extremeDate(terms, name === "MIN" ? "min" : "max", args, span)

  const { returns } = definition
  const results = typeof returns === "function" ? args.filter((_, position) => returns(position)) : []
  const type = results.length > 0 ? commonType(terms, results) : returns === "truth" ? "condition" : "number"
  if (type === undefined) return terms.error(span)
  const typeAt = (position: number): ValueType => {
    if (typeof returns === "function" && returns(position)) return type
    if (name === "ISERROR" && args[position].type === "condition") return "condition"
    return ON_CONDITIONS.has(name) || name === "IFS" ? "condition" : "number"
  }
  if (!expectAll(terms, args, typeAt)) return terms.error(span)
  const chosen = results.length > 0 ? firstCase(terms, casesOf(terms, name, args, span), noValue(), span) : undefined
  if (chosen !== undefined && !isNumeric(chosen)) return chosen
  const term = terms.arithmetic(args, type, span, build(exprsOf(args)))
  if (definition.catchesErrors === true) return { ...term, presence: one, mayBeMissing: false }
  // An argument that is not needed does not make the call missing.
  const { expr } = term
  const operator = ON_CONDITIONS.has(name) && expr._tag === "Call" ? expr.name : undefined
  const lazy =
    operator === "and" || operator === "or" ? args.reduce((a, b) => connect(terms, operator, a, b, span)) : chosen
  return { ...term, presence: (lazy ?? term).presence }
}

/** A call of a function of texts or dates. */
const builtinCall = (terms: Terms, callee: Builtin, args: ReadonlyArray<Term>, span: Span): Term => {
  const { name, parameters, returns } = callee
  if (!hasArity(terms, name === "dateOfParts" ? "date" : name, arityOf(callee), args.length, span))
    return terms.error(span)
  if (name === "length" && args[0].node?._tag === "Field" && args[0].type !== "text" && args[0].items.length > 0) {
    return mismatch(terms, args[0], "text", { span, text: `count(${terms.textOf(args[0])})` })
  }
  if (!expectAll(terms, args, (position) => parameters[Math.min(position, parameters.length - 1)]))
    return terms.error(span)
  const literal = name === "date" ? literalTextOf(args[0]) : undefined
  if (literal === undefined)
    return terms.ofNode(args, { _tag: "Call", type: returns, span, callee, args: args.map((arg) => terms.nodeOf(arg)) })
  const value = terms.vocabulary.settings.calendar.parse(literal)
  return value === undefined
    ? terms.fail("invalid-date", args[0].span, { text: literal })
    : terms.ofNode([], { _tag: "Constant", type: "date", span, value })
}

/** Excel's `WEEKDAY` counts from Sunday, unless its second argument is 2. */
const spreadsheetWeekday = (terms: Terms, args: ReadonlyArray<Term>, span: Span): Term => {
  const style = args.length === 2 ? terms.textOf(args[1]) : "1"
  if (style !== "1" && style !== "2") return terms.fail("not-supported", args[1].span, { text: `WEEKDAY(…, ${style})` })
  const fromMonday = builtinCall(terms, BUILTINS.weekday, args.length === 2 ? [args[0]] : args, span)
  if (style === "2" || fromMonday.type === "error") return fromMonday
  return terms.arithmetic([fromMonday], "number", span, add(apply("mod", fromMonday.expr, 7), one))
}

/** A call of a function that only formulas have. `asArithmetic` checks it as the notation's function of the same name. */
export const formulaCall = (
  terms: Terms,
  name: FormulaFunction,
  args: ReadonlyArray<Term>,
  span: Span,
  asArithmetic: (() => Term) | undefined
): Term => {
  if (name === "switch")
    return hasArity(terms, name, { min: 3, max: Infinity }, args.length, span)
      ? selection(terms, args, span)
      : terms.error(span)
  if (name === "weekday" && !terms.vocabulary.isInfix) return spreadsheetWeekday(terms, args, span)
  if (!isAggregate(name))
    return builtinCall(terms, name === "date" && args.length > 1 ? BUILTINS.dateOfParts : BUILTINS[name], args, span)
  const [first] = args
  if (args.length === 1 && (first.items.length > 0 || wantsList(terms, first, span)))
    return aggregate(terms, name, first, span)
  if (args.length === 1 && name !== "any" && name !== "all" && (name !== "count" || asArithmetic !== undefined))
    reportOuterAggregate(terms, first, "warning")
  if (asArithmetic !== undefined) return asArithmetic()
  const { language } = terms.vocabulary
  const definition = language.resolve(name)
  const node = definition && language.call(definition, exprsOf(args))
  if (node !== undefined && isExpr(node)) return operation(terms, node, args, span)
  return hasArity(terms, name, 1, args.length, span) ? notAList(terms, name, first) : terms.error(span)
}
