/**
 * Unfolding (inlining) replaces each call of a user's function by its body, so that a pass need only know the standard
 * functions. The same traversal builds the condition under which each node is defined, since a body may test that of
 * its arguments with `hasValue`.
 */
import type { Schedule } from "../expr/header.ts"
import type { Call, Expr, Path } from "../expr/model.ts"
import { apply, call, one, withChildren, zero } from "../expr/node.ts"
import { childrenOf, gather, reduce, schedule } from "../expr/traversal.ts"
import * as Q from "../number/rational/fraction.ts"
import type { Definition, Need } from "./definition.ts"
import { needOf } from "./laziness.ts"
import { type Origin, originOf } from "./origin.ts"
import { literalValue, requirementsOf } from "./requirements.ts"
import { isStandardDefinition, standard, standardDefinition } from "./standard.ts"
import { withOmitted, definitionOf, type Table } from "./table.ts"
import { isHasValueCall, positionOf, placeholders, templateOf } from "./template.ts"

/** Whether a pass can handle calls of a function directly, so that they need not be unfolded. */
export type KeepsCall = (definition: Definition) => boolean

const keepsNone: KeepsCall = () => false

/** An unfolded expression, with the mappings between it and the input. */
export interface Unfolded {
  readonly input: Expr
  readonly expr: Expr
  /** The table for `expr`. */
  readonly functions: Table
  /** The table for the input. */
  readonly language: Table
  /** The subexpression of the input that a path in `expr` came from. A path into a body gives the call. */
  readonly locate: (path: Path) => Origin
  /** The node of `expr` that a node of the input was unfolded to. */
  readonly imageOf: (node: Expr) => Expr
}

/** A node after unfolding, and the formula that is 1 where it has a value and 0 elsewhere. */
interface Part {
  readonly expr: Expr
  readonly domain: Expr
}

/** Bodies that call one another more deeply than this are treated as infinite recursion. */
const MAX_BODY_DEPTH = 100

/** The conjunction of two conditions. The second is evaluated only where the first holds. */
const both = (a: Expr, b: Expr): Expr =>
  a === one || a === b || b === zero ? b : b === one || a === zero ? a : apply("and", a, b)

/** `expr` where an operand with this `need` is evaluated, given the `first` operand, and `otherwise` elsewhere. */
const when = (need: Need, first: Expr, expr: Expr, otherwise: Expr): Expr => {
  if (need === "always" || expr === otherwise) return expr
  // `if(c, c, 1)` is 1 for a domain `c`, which is always 0 or 1.
  if (need === "ifTrue" && expr === first && otherwise === one) return one
  return need === "ifTrue" ? apply("if", first, expr, otherwise) : apply("if", first, otherwise, expr)
}

/** A condition as 1 or 0. One that plainly holds, as `2 != 0` does, is just 1. */
const asTruth = (condition: Expr): Expr => {
  const definition = condition._tag === "Call" ? standardDefinition(condition.name, condition.args.length) : undefined
  if (definition?.whole !== "always" || definition.range?.[0] !== 0 || definition.range[1] !== 1)
    return apply("ne", condition, zero)
  const values = childrenOf(condition).map(literalValue)
  const value = values.every((known) => known !== undefined) ? definition.exact?.(values, 0) : undefined
  return value !== undefined && Q.isOne(value) ? one : condition
}

class Unfolder {
  /** Whether a body has used `hasValue`. */
  usesHasValue = false
  readonly #functions: Table
  readonly #keeps: KeepsCall
  readonly #failed: ReadonlySet<string> | undefined

  constructor(functions: Table, keeps: KeepsCall, failed?: ReadonlySet<string>) {
    this.#failed = failed
    this.#functions = withOmitted(functions)
    this.#keeps = keeps
  }

  /** Unfolds a node whose operands are unfolded. It gives `undefined` if a body throws or recurses without end. */
  part(node: Expr, operands: ReadonlyArray<Part>, depth = 0): Part | undefined {
    if (node._tag === "Var" && this.#failed?.has(node.name) === true) return withoutValue(node, operands)
    if (node._tag !== "Call") return this.#kept(node, operands)
    const definition = definitionOf(node, this.#functions)
    if (definition === undefined) return withoutValue(node, operands)
    if (isStandardDefinition(definition)) return this.#kept(node, operands)
    const { body, domain, evaluate, needs } = definition
    const needed = operands.map((operand, position): Part => {
      const [need, first] = [(position > 0 && needs?.[position]) || "always", operands[0].expr]
      return { expr: when(need, first, operand.expr, zero), domain: when(need, first, operand.domain, one) }
    })
    if (body === undefined) return evaluate === undefined ? withoutValue(node, needed) : this.#kept(node, needed)
    const isKept = this.#keeps(definition)
    if (isKept && domain !== undefined) return this.#kept(node, needed)
    const inner = this.#body(definition, needed, depth)
    if (!isKept || inner === undefined) return inner
    const { domain: ofOperands, expr } = this.#kept(node, needed, [])
    return { expr, domain: both(ofOperands, inner.domain) }
  }

  #kept(node: Expr, operands: ReadonlyArray<Part>, conditions?: ReadonlyArray<Expr>): Part {
    const expr = withChildren(node, exprsOf(operands))
    // If a function states no domain, only evaluating it can tell: `f == f` is true where it is defined, and fails
    // elsewhere.
    const own = conditions ?? requirementsOf(expr, this.#functions) ?? [apply("eq", expr, expr)]
    const operandDomains = operands.map(({ domain }, position) =>
      when(needOf(node, position), operands[0].expr, domain, one)
    )
    return { expr, domain: [...operandDomains, ...own.map(asTruth)].reduce(both, one) }
  }

  #body(definition: Definition, args: ReadonlyArray<Part>, depth: number): Part | undefined {
    const template = depth < MAX_BODY_DEPTH ? templateOf(definition, args.length) : undefined
    if (template === undefined) return undefined
    const parts: Array<Part> = []
    for (const [index, node] of template.nodes.entries()) {
      const part = this.#inBody(node, gather(template, index, parts), args, depth)
      // Stopping at the first error keeps a body that calls itself twice from taking exponential time.
      if (part === undefined) return undefined
      parts.push(part)
    }
    return parts.at(-1)
  }

  #inBody(node: Expr, operands: ReadonlyArray<Part>, args: ReadonlyArray<Part>, depth: number): Part | undefined {
    const position = positionOf(node)
    if (position !== undefined) return args[position]
    if (!isHasValueCall(node)) return this.part(node, operands, depth + 1)
    this.usesHasValue = true
    return { expr: operands[0].domain, domain: one }
  }
}

const exprsOf = (parts: ReadonlyArray<Part>): Array<Expr> => parts.map(({ expr }) => expr)

const withoutValue = (node: Expr, operands: ReadonlyArray<Part>): Part => ({
  expr: withChildren(node, exprsOf(operands)),
  domain: zero
})

/**
 * Unfolds each node of an expression, and passes it to `visit` with its part. `omit` rewrites calls of omitted
 * functions.
 */
const unfoldAll = (
  expr: Expr,
  functions: Table,
  unfolder: Unfolder,
  omit: (node: Call) => Call,
  visit?: (node: Expr, part: Part) => void
): Part =>
  reduce<Part>(expr, (node, operands) => {
    const isOmitted = node._tag === "Call" && functions.get(node.name) !== withOmitted(functions).get(node.name)
    const part = isOmitted
      ? withoutValue(omit(node), operands)
      : (unfolder.part(node, operands) ?? withoutValue(node, operands))
    visit?.(node, part)
    return part
  })

/** Renames a call of an omitted function, so that it stays unknown in the completed table. */
const nameless = (node: Call): Call => call("\0", node.args)

const unchanged = (expr: Expr, functions: Table): Unfolded => ({
  input: expr,
  expr,
  functions,
  language: functions,
  locate: (path) => ({ expr: path.reduce((node, position) => childrenOf(node)[position], expr), path }),
  imageOf: (node) => node
})

/** Whether a node is a call of a user's function that `unfold` would change. */
export const unfolds = (node: Expr, functions: Table, keeps: KeepsCall): boolean => {
  const definition = node._tag === "Call" ? functions.get(node.name) : undefined
  if (definition === undefined || isStandardDefinition(definition)) return false
  return definition.needs !== undefined || (definition.body !== undefined && !keeps(definition))
}

/**
 * Unfolds every call of a user's function that has a body, unless the pass keeps it. A call whose body is invalid stays
 * as it is. The variables in `failed` are known to have no value, which matters to a body such as that of `iferror`.
 */
export const unfold = (
  expr: Expr,
  functions: Table,
  keeps: KeepsCall = keepsNone,
  failed?: ReadonlySet<string>
): Unfolded => {
  if (functions === standard || !schedule(expr).nodes.some((node) => unfolds(node, functions, keeps))) {
    return unchanged(expr, functions)
  }
  const images = new Map<Expr, Expr>()
  const unfolder = new Unfolder(functions, keeps, failed)
  const root = unfoldAll(expr, functions, unfolder, nameless, (node, part) => images.set(node, part.expr))
  const imageOf = (node: Expr): Expr => images.get(node) ?? node
  return {
    input: expr,
    expr: root.expr,
    functions: withOmitted(functions),
    language: functions,
    locate: (path) => originOf(expr, imageOf, path),
    imageOf
  }
}

const cache = new WeakMap<Expr, { readonly keeps: KeepsCall; readonly unfolded: Unfolded }>()

/** Like `unfold`, but caches the last result, for a pass that is run many times on one expression. */
export const unfoldCached = (expr: Expr, functions: Table, keeps: KeepsCall): Unfolded => {
  if (functions === standard) return unchanged(expr, functions)
  const last = cache.get(expr)
  if (last?.keeps === keeps && last.unfolded.language === functions) return last.unfolded
  const unfolded = unfold(expr, functions, keeps)
  cache.set(expr, { keeps, unfolded })
  return unfolded
}

/** The values of the operands of a node of the input, picked from the `values` of the unfolded expression's `plan`. */
export const operandValues = <A>(
  { imageOf }: Unfolded,
  node: Expr,
  plan: Schedule,
  values: ReadonlyArray<A>
): Array<A | undefined> => {
  const indexes = new Map(plan.nodes.map((each, index) => [each, index]))
  return childrenOf(node).map((operand) => values[indexes.get(imageOf(operand)) ?? -1])
}

/** Keeps the functions that can be evaluated in doubles without their body. */
export const hasEvaluate: KeepsCall = ({ evaluate }) => evaluate !== undefined

/** The formula that is 1 where an expression has a value, and 0 elsewhere. */
export const domainOf = (expr: Expr, functions: Table): Expr =>
  unfoldAll(expr, functions, new Unfolder(functions, hasEvaluate), (node) => node).domain

/** Whether the value of a call depends on which of its arguments have one, as that of `iferror` does. */
export const catchesFailures = (node: Call, functions: Table): boolean => {
  if (!unfolds(node, functions, keepsNone)) return false
  const unfolder = new Unfolder(functions, keepsNone)
  const operands = placeholders(node.args.length).map((expr) => ({ expr, domain: one }))
  unfolder.part(node, operands)
  return unfolder.usesHasValue
}
