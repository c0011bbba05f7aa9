/** The state of one spreadsheet parse: its tokens, its names, and the final pass over the parsed formula. */
import { wrongArgument } from "../../core/arguments.ts"
import type { Expr, Path } from "../../expr/model.ts"
import { clip, nearest } from "../../core/names.ts"
import { call, variable } from "../../expr/node.ts"
import { share } from "../../expr/sharing.ts"
import { pathTo, schedule } from "../../expr/traversal.ts"
import { isStandardDefinition } from "../../functions/standard.ts"
import { makeTable } from "../../functions/table.ts"
import { unfold } from "../../functions/unfold.ts"
import { ambiguous, pastLimit } from "../../parser/error.ts"
import type { ParseError, Place, Problem, Span, Token } from "../../parser/index.ts"
import { Language, type ParseOptions } from "../language.ts"
import { specialPackHint } from "../parsing/function-hints.ts"
import { spanAlong } from "../parsing/context.ts"
import { FALLBACK, userFunction, type SpreadsheetFunction, spreadsheetFunctions } from "./functions.ts"
import { type LocaleOptions, Scanner } from "./scanner.ts"
import { businessDefinition } from "./meanings.ts"
import { type Area, foldCase, cellOf, isDottedRange, isR1C1, splitName } from "./references.ts"
import { isNumericFunction, unsupported, unsupportedFunction } from "./unsupported.ts"
import type { Subtotals } from "./values.ts"

/** How to read a formula. */
export interface SpreadsheetOptions extends ParseOptions, LocaleOptions, BlankOptions {}

/** Which cells are empty. */
export interface BlankOptions {
  /**
   * Whether a cell holds no number. It is given the cell's variable name, such as `A1` or `Sheet1!A1`. Aggregates skip a
   * blank cell, and elsewhere it is 0.
   */
  readonly isBlank?: ((cell: string) => boolean) | undefined
}

/** How a model lets its formulas share the work on long ranges. No user passes this. */
export interface SharingOptions {
  /** The subtotals by a function such as `SUM` that cover a rectangle, unless it is to be read cell by cell. */
  readonly subtotalsOf?: ((name: string, area: Area) => Subtotals | undefined) | undefined
}

/** The work that `IFERROR` is charged for finding the domain of one node. */
const WORK_PER_NODE = 25

/** The state of one parse. */
export class SpreadsheetContext {
  readonly language: Language
  /** The kind of the token between two arguments. */
  readonly separator: "," | ";"
  /** The number of enclosing calls that catch errors, such as `IFERROR`. */
  errorHandlerDepth = 0
  /** The number of enclosing calls, such as `SUMPRODUCT`, in whose arguments operators apply to ranges. */
  arrayContextDepth = 0

  readonly #scanner: Scanner
  /** Where the last token ended, once there is one. */
  #offset: number | undefined
  /** The number of cells in all the ranges so far. */
  #cellCount = 0
  /** The source span of each node, if spans are needed. */
  readonly #spans: Map<Expr, Span> | undefined
  /**
   * The spellings of each name, keyed by `foldCase`. They are the listed variables, or else the first spelling in the
   * text.
   */
  readonly #spellings = new Map<string, Array<string>>()
  #hasIndexedListed = false
  /** Whether the formula calls a function that catches errors. */
  #hasFallback = false
  readonly #shares: boolean
  readonly #options: (BlankOptions & SharingOptions) | undefined
  /** The functions whose arguments are being read, the innermost last. */
  readonly #openCalls: Array<SpreadsheetFunction> = []

  constructor(source: string, options: (SpreadsheetOptions & SharingOptions) | undefined, keepsSpans = false) {
    this.#options = options
    if (options?.isBlank !== undefined && typeof options.isBlank !== "function")
      throw wrongArgument("a function for isBlank", options.isBlank)
    this.language = new Language(options)
    this.separator = options?.decimalComma === true ? ";" : ","
    this.#scanner = new Scanner(source, options)
    this.#shares = options?.share === true && !keepsSpans
    this.#spans = keepsSpans || this.#omitsAny ? new Map() : undefined
  }

  get #omitsAny(): boolean {
    return this.language.vocabulary !== this.language.functions
  }

  /** The next token. A leading `=` is skipped. */
  next(): Token {
    let token = this.#scanner.scan(this.#offset ?? 0)
    if (this.#offset === undefined && token.kind === "eq") token = this.#scanner.scan(token.end)
    this.#offset = token.end
    return token
  }

  /** Records the span of a node. A node that a call returns unchanged, as in `SUM(A1)`, keeps its own span. */
  note(expr: Expr, { end, start }: Span): void {
    if (this.#spans?.has(expr) === false) this.#spans.set(expr, { start, end })
  }

  /** The span of the node at a path. An implied node has the span of its nearest ancestor. */
  spanAt(root: Expr, path: Path): Span | undefined {
    return spanAlong(this.#spans, root, path)
  }

  /** The variable for a cell or a defined name, in whatever case it is written. */
  variable(name: string): Expr | Problem {
    const listed = this.language.variables
    if (listed?.has(name) === true) return variable(name)
    if (listed !== undefined && !this.#hasIndexedListed) {
      for (const each of listed) this.#spellingsOf(each).push(each)
      this.#hasIndexedListed = true
    }
    const spellings = this.#spellingsOf(name)
    if (spellings.length > 1)
      return ambiguous(
        clip(name),
        spellings.map((spelling) => clip(spelling))
      )
    if (spellings.length === 1) return variable(spellings[0])
    const [, local] = splitName(name)
    if (/^r\d+c/i.test(local) && isR1C1(local)) {
      return unsupported("R1C1 references", "Write the column as a letter, as in B3.")
    }
    if (isDottedRange(local)) {
      return unsupported("ranges with points", "Write a colon between the corners, as in A1:A9.")
    }
    spellings.push(name)
    return this.language.variable(name)
  }

  /** Whether a name is that of a blank cell. A defined name is never blank. */
  isBlank(name: string): boolean {
    const isBlank = this.#options?.isBlank
    return isBlank !== undefined && cellOf(splitName(name)[1]) !== undefined && isBlank(name)
  }

  /** The subtotals that replace a range, if it is the argument of a function that can be computed in parts. */
  subtotalsOf(area: Area, span: Span): Subtotals | undefined {
    const name = this.arrayContextDepth === 0 ? this.#openCalls.at(-1)?.inParts?.subtotal : undefined
    const subtotals = name === undefined ? undefined : this.#options?.subtotalsOf?.(name, area)
    for (const part of subtotals?.parts ?? []) this.note(part, span)
    return subtotals
  }

  #spellingsOf(name: string): Array<string> {
    const key = foldCase(name)
    const spellings = this.#spellings.get(key) ?? []
    this.#spellings.set(key, spellings)
    return spellings
  }

  /** Counts the cells of a range, written or computed, toward the limit. */
  countCells(count: number): Problem | undefined {
    const { terms } = this.language.limits
    this.#cellCount += count
    return this.#cellCount > terms ? pastLimit("terms", terms, "cells in the ranges of a formula") : undefined
  }

  /** Call this before parsing the arguments of a call. */
  openCall(definition: SpreadsheetFunction): void {
    this.#openCalls.push(definition)
    this.#hasFallback ||= definition.catchesErrors === true
    if (definition.catchesErrors === true) this.errorHandlerDepth++
    if (definition.multipliesRanges === true) this.arrayContextDepth++
  }

  /** Call this after parsing the arguments of a call. */
  closeCall(definition: SpreadsheetFunction): void {
    this.#openCalls.pop()
    if (definition.catchesErrors === true) this.errorHandlerDepth--
    if (definition.multipliesRanges === true) this.arrayContextDepth--
  }

  /** The function that a word calls: a spreadsheet's, or else one of the user's. */
  functionNamed(word: string): SpreadsheetFunction | undefined {
    const own = this.language.vocabulary.resolve(word)
    const [builtIn, users] = [
      spreadsheetFunctions().get(word.toUpperCase()),
      own && !isStandardDefinition(own) ? userFunction(own) : undefined
    ]
    return builtIn?.isOverridable === true ? (users ?? builtIn) : (builtIn ?? users)
  }

  /** The problem of calling a word that names no function. */
  unknownFunction(name: string): Problem {
    const own = [...this.language.functions].flatMap((definition) =>
      isStandardDefinition(definition) ? [] : [definition.name]
    )
    const near = nearest(name, [...spreadsheetFunctions().keys(), ...own])
    const hint = cellOf(name) === undefined ? specialPackHint(name) : `For a product, write ${clip(name)}*(…).`
    return (
      unsupportedFunction(name) ?? {
        reason: { _tag: "UnknownFunction", name },
        description: `The function ${clip(name)} is unknown or not supported`,
        suggestion:
          hint ??
          (near === undefined || isNumericFunction(name)
            ? "The option functions can define it."
            : `Did you mean ${clip(near)}?`)
      }
    )
  }

  /**
   * Finishes a parsed formula: expands `IFERROR`, rejects functions that the language omits, and applies the option
   * `share`.
   */
  finish(parsed: Expr, place: Place): Expr | ParseError {
    const { work } = this.language.limits
    if (this.#hasFallback && schedule(parsed).nodes.length * WORK_PER_NODE > work) {
      return place.error({ start: 0, end: place.offset }, pastLimit("work", work, "units of work for IFERROR"))
    }
    const expr = this.#hasFallback ? this.withoutFallbacks(parsed) : parsed
    return this.#omission(expr, place) ?? (this.#shares ? share(expr) : expr)
  }

  #omission(expr: Expr, place: Place): ParseError | undefined {
    if (!this.#omitsAny) return undefined
    const plan = schedule(expr)
    for (const [index, node] of plan.nodes.entries()) {
      if (node._tag !== "Call" || !this.language.omits(node.name)) continue
      return place.error(this.spanAt(expr, pathTo(plan, index)) ?? place.token, {
        reason: { _tag: "UnknownFunction", name: node.name },
        description: `This needs the function ${clip(node.name)}, which is not part of this language`
      })
    }
    return undefined
  }

  /** An expression with a call of `iferror`, or else its body, in the place of each `FALLBACK`. */
  withoutFallbacks(parsed: Expr): Expr {
    const definition = businessDefinition("iferror")
    // If it stays a call, it also catches errors in expressions that are later substituted for its variables.
    const staysCall = this.language.functions.get(definition.name)?.body === definition.body
    const fallback = staysCall
      ? { name: FALLBACK, arity: 2, body: (args: ReadonlyArray<Expr>) => call(definition.name, args) }
      : { ...definition, name: FALLBACK }
    // A function that is only declared here may be given values later, so it must not count as one that always fails.
    const definitions = Array.from(this.language.vocabulary, (each) =>
      (each.evaluate ?? each.body) ? each : { ...each, evaluate: () => NaN }
    )
    const { expr, imageOf } = unfold(parsed, makeTable([...definitions, fallback]), (each) => each !== fallback)
    for (const [node, span] of Array.from(this.#spans ?? [])) this.note(imageOf(node), span)
    return expr
  }
}
