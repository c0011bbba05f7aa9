/** What the checker knows of each part of a formula, and the constructors that build the typed tree from that. */
import type { Expr, Num } from "../../expr/model.ts"
import { apply, one, variable, zero } from "../../expr/node.ts"
import { schedule, variablesOf } from "../../expr/traversal.ts"
import { spanAlong } from "../../notation/parsing/context.ts"
import type { Span } from "../../parser/index.ts"
import {
  type DiagnosticCode,
  type DiagnosticData,
  type PartType,
  report,
  type Report,
  type ReportOptions
} from "../diagnostics.ts"
import type { Field, List, ValueType } from "../schema/fields.ts"
import type { Vocabulary } from "../syntax/vocabulary.ts"
import { type Arithmetic, type Choice, TALLEST, type Typed } from "./tree.ts"

/** A checked part. One with a mistake has the type `"error"`, which fits anywhere, so that checking goes on. */
export interface Term {
  readonly type: PartType | "error"
  readonly span: Span
  /** The value of a number or a condition. */
  readonly expr: Expr
  /**
   * The value of anything else. A number or a condition has it only if its `expr` is one variable. Use `Terms.nodeOf` to
   * put it into the tree.
   */
  readonly node?: Typed | undefined
  /** The condition that it is not missing. */
  readonly presence: Expr
  /** Whether the Schema allows it to be missing. */
  readonly mayBeMissing: boolean
  /** For each list that it reads outside aggregates, the first field that does. */
  readonly items: ReadonlyArray<{ readonly field: Field; readonly list: List; readonly span: Span }>
  /** The lists on whose current item an aggregate in it may depend. */
  readonly dependsOn: ReadonlySet<List>
  /** The levels of its typed tree. */
  readonly height: number
  /** If it is a field or a text, or a field with a literal after `??`: how the name of a variable writes it. */
  readonly label?: string | undefined
  /** The field of such a term, and the number after its `??`. */
  readonly plain?: { readonly field: Field; readonly fallback?: Num } | undefined
  /** The condition after `where`. */
  readonly filter?: Term | undefined
  /** If it is `subject == a or b or …`, the subject and those values, from which a fix with `in` is made. */
  readonly alternatives?: ReadonlyArray<Term> | undefined
}

/** The condition that both hold. The second is evaluated only if the first does. */
export const both = (a: Expr, b: Expr): Expr => (a === one || a === b ? b : b === one ? a : apply("and", a, b))

/** `condition ? a : b`, for two conditions. */
export const branch = (condition: Expr, a: Expr, b: Expr): Expr =>
  a === b ? a : condition === one ? a : apply("if", condition, a, b)

export const isNumeric = ({ type }: Term): boolean => type === "number" || type === "condition"

/** How the variable for a node is named. */
export interface Naming {
  /** A name that says all about the node, so that each node with this label is the same variable. */
  readonly label?: string | undefined
  /** How the node is written, if that is not the text of its span. A comparison that `in` implies has no text of its own. */
  readonly text?: string | undefined
}

/** The levels that a term may add to the tree: its node, and an `Arithmetic` and a test of presence around each part. */
export const LEVELS_PER_TERM = 3

const NO_LISTS: ReadonlySet<List> = new Set()

/** The state of checking one formula. */
export class Terms {
  readonly reports: Array<Report> = []
  readonly source: string
  readonly vocabulary: Vocabulary
  readonly #operands = new Map<string, Typed>()
  readonly #spans = new Map<Expr, Span>()
  readonly #conditions = new Set<Expr>()
  /** The name of the variable for each label, and for each kind and text of a node. */
  readonly #names = new Map<string, string>()
  readonly #flattened = new Map<Choice, Choice>()
  /** Where the value of each `let` starts and ends. */
  readonly #definitions: ReadonlyMap<number, number>

  constructor(source: string, vocabulary: Vocabulary, definitions: ReadonlyArray<Span>) {
    this.source = source
    this.vocabulary = vocabulary
    this.#definitions = new Map(definitions.map(({ end, start }) => [start, end]))
  }

  /** Whether a term is the value of a `let`. Its span is then that of the definition, not of the use. */
  isDefinition({ span }: Term): boolean {
    return this.#definitions.get(span.start) === span.end
  }

  /** Whether numbers and conditions are kept apart. */
  get isStrict(): boolean {
    return this.vocabulary.settings.version === 2
  }

  textOf({ span }: { readonly span: Span }): string {
    return this.source.slice(span.start, span.end)
  }

  /** Reports a mistake, and gives the term that stands for it. */
  fail<Code extends DiagnosticCode>(code: Code, span: Span, data: DiagnosticData<Code>, options?: ReportOptions): Term {
    this.reports.push(report(code, span, data, options))
    return this.error(span)
  }

  /** Reports a likely mistake. */
  warn<Code extends DiagnosticCode>(code: Code, span: Span, data: DiagnosticData<Code>, fix?: string): void {
    this.reports.push(report(code, span, data, { severity: "warning", fix }))
  }

  error(span: Span): Term {
    return this.from([], "error", span)
  }

  /** A term that needs all of some others. Without `expr`, its value is still to be filled in. */
  from(parts: ReadonlyArray<Term>, type: Term["type"], span: Span, expr: Expr = zero): Term {
    const items: Array<Term["items"][number]> = []
    let dependsOn = NO_LISTS
    let presence: Expr = one
    let mayBeMissing = false
    let height = 0
    for (const part of parts) {
      for (const item of part.items) if (!items.some(({ list }) => list === item.list)) items.push(item)
      if (part.dependsOn.size > 0) dependsOn = new Set([...dependsOn, ...part.dependsOn])
      presence = both(presence, part.presence)
      mayBeMissing ||= part.mayBeMissing
      height = Math.max(height, part.height)
    }
    return {
      type,
      span,
      expr,
      presence,
      mayBeMissing,
      items,
      dependsOn,
      height,
      // A term is copied several times faster if the copy needs no new key.
      node: undefined,
      label: undefined,
      plain: undefined,
      filter: undefined,
      alternatives: undefined
    }
  }

  /** A number or a condition, whose expression is made of those of its parts. */
  arithmetic(parts: ReadonlyArray<Term>, type: ValueType, span: Span, expr: Expr): Term {
    if (!this.#spans.has(expr)) this.#spans.set(expr, span)
    if (type === "condition") this.#conditions.add(expr)
    return this.from(parts, type, span, expr)
  }

  /** A term for a new node above some parts. A number or a condition becomes a variable. */
  ofNode(parts: ReadonlyArray<Term>, node: Typed, naming?: Naming): Term {
    const { span, type = "group" } = node
    const base = this.from(parts, type, span)
    const height = base.height + LEVELS_PER_TERM
    if (height > TALLEST) {
      const reason = {
        _tag: "LimitExceeded",
        limit: "depth",
        maximum: TALLEST / LEVELS_PER_TERM,
        option: "limits.depth"
      } as const
      return this.fail("too-large", span, { limit: "depth", maximum: reason.maximum }, { reason })
    }
    const term = { ...base, node, height }
    if (type !== "number" && type !== "condition") return term
    return { ...term, expr: this.arithmetic([], type, span, this.variableFor(node, naming)).expr }
  }

  /** A new occurrence of the variable for a node. Nodes of one kind that are written alike share a variable. */
  variableFor(node: Typed, { label, text = this.textOf(node) }: Naming = {}): Expr {
    const key = `${node._tag} ${label ?? text}`
    // With `let`, one text can mean two things.
    const known = label !== undefined || this.#definitions.size === 0 ? this.#names.get(key) : undefined
    if (known !== undefined) return variable(known)
    const wanted = label ?? text.replace(/\s+/g, (gap) => (gap.includes("\n") ? " " : gap))
    let name = wanted
    // A field may be named anything, even `sum(x)`, and keeps its name.
    const isTaken = (): boolean =>
      this.#operands.has(name) || (node._tag !== "Field" && this.vocabulary.fields.has(name))
    for (let count = 1; isTaken(); count++) name = count < 3 ? `${name}'` : `${wanted}'${this.#operands.size + count}`
    this.#names.set(key, name)
    this.#operands.set(name, node)
    return variable(name)
  }

  /** A term that can be missing in its own right: a field, a lookup or an aggregate. */
  withPresence(term: Term, mayBeMissing: boolean): Term {
    const { expr, label, node, span } = term
    if (node === undefined) return term
    const name = expr._tag === "Var" ? expr.name : label
    const isPresent = this.variableFor(
      { _tag: "IsPresent", type: "condition", span, operand: node },
      { label: name && `has(${name})` }
    )
    return { ...term, presence: both(term.presence, isPresent), mayBeMissing: term.mayBeMissing || mayBeMissing }
  }

  /** The node for an expression over this formula's variables. */
  arithmeticNode(expr: Expr, type: ValueType, span: Span): Arithmetic {
    const operands = new Map<string, Typed>()
    for (const name of variablesOf(schedule(expr))) {
      const operand = this.#operands.get(name)
      if (operand !== undefined) operands.set(name, operand)
    }
    const [spans, conditions] = [this.#spans, this.#conditions]
    return {
      _tag: "Arithmetic",
      type,
      span,
      expr,
      operands,
      conditions,
      locate: (path) => spanAlong(spans, expr, path) ?? span
    }
  }

  /** The node for a condition that the text only implies. */
  conditionNode(expr: Expr, span: Span): Typed {
    return (
      (expr._tag === "Var" ? this.#operands.get(expr.name) : undefined) ?? this.arithmeticNode(expr, "condition", span)
    )
  }

  /** The typed tree of a term. A chain of conditionals becomes one `Choice`, so that a long one is not tall. */
  nodeOf({ expr, node, span, type }: Term): Typed {
    if (node === undefined) return this.arithmeticNode(expr, type === "condition" ? "condition" : "number", span)
    if (node._tag !== "Choice") return node
    let flat = this.#flattened.get(node)
    if (flat === undefined) {
      const cases: Array<Choice["cases"][number]> = []
      let otherwise: Typed = node
      for (; otherwise._tag === "Choice"; otherwise = otherwise.otherwise) cases.push(...otherwise.cases)
      this.#flattened.set(node, (flat = { ...node, cases, otherwise }))
    }
    return flat
  }
}
