/**
 * The syntax tree of a formula. Arithmetic is an ordinary `Expr`, built by the very grammar rules of `Infix` and
 * `Spreadsheet`. Each other construct is a node of that `Expr` too, with its operands as children, and a table says what
 * it is. So the tree has one traversal, which visits a `let` once and never overflows the stack.
 */
import type { Expr } from "../../expr/model.ts"
import { call } from "../../expr/node.ts"
import type { StandardName } from "../../functions/standard.ts"
import type { SpreadsheetFunction } from "../../notation/spreadsheet/functions.ts"
import type { Span, Token } from "../../parser/index.ts"
import type { Field } from "../schema/fields.ts"
import { isKeyword, type Lexeme } from "./lexer.ts"
import type { FormulaFunction } from "./vocabulary.ts"

/** What a node is if it is not arithmetic. Each comment names the children. */
export type Construct =
  | { readonly _tag: "Field"; readonly field: Field }
  | { readonly _tag: "Text"; readonly value: string }
  | { readonly _tag: "Truth"; readonly value: boolean }
  | { readonly _tag: "Null" }
  /** `value ?? fallback` */
  | { readonly _tag: "Fallback" }
  /** `table[key]` */
  | { readonly _tag: "Lookup" }
  /** `value where condition` */
  | { readonly _tag: "Where" }
  /** `value in (candidate, …)`, or without brackets `value in list` */
  | { readonly _tag: "In"; readonly isNegated: boolean; readonly isBracketed: boolean }
  /** Two texts that are compared. To the notation's rules about neighbouring conditions, this is a plain operand. */
  | { readonly _tag: "Comparison"; readonly operator: StandardName }
  /** `… < middle < right`: the comparisons so far, the middle operand and the right one. */
  | { readonly _tag: "Chain"; readonly operator: StandardName }
  /** The arguments. Where an aggregate is given no list, it is the `arithmetic` function of that name, if there is one. */
  | { readonly _tag: "Call"; readonly name: FormulaFunction; readonly arithmetic?: SpreadsheetCall | undefined }
  /** The arguments. */
  | SpreadsheetCall
  /** Text with a mistake that has been reported, and whatever could be read of it. */
  | { readonly _tag: "Error" }

/** A call of a spreadsheet's function. The checker puts its meaning in its place. */
export interface SpreadsheetCall {
  readonly _tag: "SpreadsheetCall"
  readonly name: string
  readonly definition: SpreadsheetFunction
  /** Whether it stands inside a function that catches errors. */
  readonly isCaught: boolean
}

/** A parsed formula. */
export interface SyntaxTree {
  readonly root: Expr
  /** The values of its `let` names, which the root may not use. */
  readonly definitions: ReadonlyArray<Expr>
  readonly constructs: ReadonlyMap<Expr, Construct>
  readonly spans: ReadonlyMap<Expr, Span>
}

/** Collects the tables of a tree during one parse. */
export class SyntaxBuilder {
  readonly constructs: Map<Expr, Construct> = new Map()
  readonly spans: Map<Expr, Span> = new Map()
  readonly definitions: Array<Expr> = []

  add(construct: Construct, { end, start }: Span, children: ReadonlyArray<Expr> = []): Expr {
    const node = call(construct._tag, children)
    this.constructs.set(node, construct)
    this.spans.set(node, { start, end })
    return node
  }

  /** The node for a token that is an operand by itself: a field, a text, `null` or a truth value. */
  leaf(token: FormulaToken): Expr {
    if (token.fallback)
      return this.add(
        { _tag: "Fallback" },
        token,
        token.fallback.map((part) => this.leaf(part))
      )
    const { content, field, kind, text } = token.lexeme ?? {}
    if (field !== undefined) return this.add({ _tag: "Field", field }, token)
    if (kind === "text" && content !== undefined) return this.add({ _tag: "Text", value: content }, token)
    if (kind !== "constant") return this.add({ _tag: "Error" }, token)
    const word = text?.toLowerCase()
    return this.add(word === "null" ? { _tag: "Null" } : { _tag: "Truth", value: word === "true" }, token)
  }
}

/**
 * A token for the grammar. Whatever only formulas have as an operand is of the kind `quoted`, like a name in backticks, so
 * that the notation's rules about neighbouring tokens apply to it. One without a lexeme stands for a mistake.
 */
export interface FormulaToken extends Token {
  readonly lexeme?: Lexeme | undefined
  /** If it stands for `(field ?? "text")`, those two tokens. */
  readonly fallback?: ReadonlyArray<FormulaToken>
}

const tokenFor = (lexeme: Lexeme, kind: string, { end, start }: Span = lexeme.span): FormulaToken => ({
  kind,
  text: lexeme.scanned?.text ?? lexeme.text,
  start,
  end,
  problem: lexeme.scanned?.problem,
  lexeme
})

/** The grammar's tokens for some lexemes. `kindOfWord` says how the notation takes a word that formulas add nothing to. */
export const tokensOf = (
  lexemes: ReadonlyArray<Lexeme>,
  kindOfWord: (lexeme: Lexeme, index: number) => string
): Array<FormulaToken> => {
  const tokens = lexemes.map((lexeme, i): FormulaToken | undefined => {
    const { kind, scanned, span, text } = lexeme
    if (scanned !== undefined) return tokenFor(lexeme, scanned.kind, scanned)
    if (isKeyword(lexeme, "not") && isKeyword(lexemes[i + 1], "in")) return undefined
    if (isKeyword(lexeme, "in"))
      return isKeyword(lexemes[i - 1], "not")
        ? tokenFor(lexeme, "not in", { start: lexemes[i - 1].span.start, end: span.end })
        : tokenFor(lexeme, "in")
    if (isKeyword(lexeme, "where")) return tokenFor(lexeme, "where")
    const isOperand =
      kind === "field" ||
      kind === "text" ||
      kind === "unknown" ||
      (kind === "constant" && text.toLowerCase() === "null")
    return tokenFor(lexeme, isOperand ? "quoted" : kindOfWord(lexeme, i))
  })
  return tokens.filter((token) => token !== undefined)
}
