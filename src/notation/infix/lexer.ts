/** Gives each token of infix text the kind that its neighbours call for, so that the grammar never has to go back. */
import { spellingsOf } from "../../functions/definition.ts"
import type { Expr } from "../../expr/model.ts"
import { clip } from "../../expr/names.ts"
import type { Problem, Token } from "../../parser/Parser.ts"
import { type Draft, invalidToken, makeToken } from "../../parser/token.ts"
import { Bars } from "../reading/bars.ts"
import { isUnary, valueOfWord } from "../language.ts"
import { ambiguous, Reading, type ReadingOptions } from "../reading/reading.ts"
import { Scanner } from "../reading/scanner.ts"

/** How to read infix text. */
export interface InfixOptions extends ReadingOptions {
  /** With `"letters"`, each letter is a variable: `ax^2` is `a*x^2`. Functions and listed variables stay whole. */
  readonly names?: "words" | "letters" | undefined
}

const OPERAND_ENDS = new Set(["number", "word", "quoted", "superscript", ")", "]", "|", "!"])
const BEFORE_NOT = new Set(["start", "(", "[", "|(", ",", ";", "?", ":", "or", "and", "not", "="])
const KEYWORD = /^(?:and|or|not|let)$/i

const opens = ({ kind }: Token): boolean => kind === "(" || kind === "["
const isName = ({ kind, text }: Token): boolean => kind === "quoted" || (kind === "word" && !KEYWORD.test(text))

const PERCENTAGE: Problem = {
  reason: { _tag: "Percentage" },
  description: "% is the remainder of a division, not a percentage",
  suggestion: "For a percentage, write 50 / 100 or 0.5. For a remainder, write a % b, with spaces."
}

const LOOSE_NOT: Problem = {
  reason: { _tag: "UnexpectedToken" },
  description: '"not" binds more loosely than the operator before it',
  suggestion: "Put it in brackets: (not …)."
}

/**
 * One parse of infix text. Beside the scanner's kinds it gives `function`, `callee` (another name before a bracket),
 * `let` and its `=`, `|(` for a bar that opens, and `tight not` for a `!` in the midst of arithmetic.
 */
export class InfixReading extends Reading {
  /** What `let` has defined so far. */
  bound: Map<string, Expr> | undefined = undefined
  /** The names that `survey` has found without a bracket after them. */
  standing: Set<string> | undefined = undefined

  readonly #scanner: Scanner
  readonly #bars = new Bars()
  /** In `names: "letters"`, the words that are not split. */
  readonly #whole: Set<string> | undefined
  #ahead: Draft
  #previous = "start"
  #previousEnd = 0
  #defining = false
  /** How far `survey` has come. */
  #surveyed: Token | undefined
  /** The word whose letters are still to come, so that a long word is scanned once. */
  #splitting: Token | undefined
  /** The names that are found inside a word. */
  #inWords: ReadonlyArray<string> | undefined

  constructor(source: string, options: InfixOptions | undefined) {
    super(options)
    this.#scanner = new Scanner(source)
    this.#whole = options?.names === "letters" ? new Set(this.variables) : undefined
    this.#ahead = this.#scan(0)
    if (this.#ahead.text === "=" && this.#ahead.kind === "eq") this.#ahead = this.#scan(this.#ahead.end)
  }

  /** The next token. */
  next(): Token {
    let token = this.#ahead
    if (this.#whole !== undefined && this.#previous === "let") {
      token = this.#scanner.scan(token.start)
      this.#whole.add(token.text)
    }
    this.#ahead = this.#scan(token.end)
    token = this.#classify(token, this.#ahead)
    this.#previous = token.kind
    this.#previousEnd = token.end
    return token
  }

  /** Looks at one more token of the whole text, for `standing`, and says whether there are more. */
  survey(): boolean {
    const token = (this.#surveyed ??= this.#scan(0))
    if (token.kind === "end of input") return false
    this.#surveyed = this.#scan(token.end)
    if (isName(token) && !opens(this.#surveyed)) (this.standing ??= new Set()).add(token.text)
    return true
  }

  #scan(offset: number): Draft {
    if (this.#whole === undefined) return this.#scanner.scan(offset)
    const within = this.#splitting !== undefined && offset > this.#splitting.start && offset < this.#splitting.end
    const word =
      within && !/\d/.test(this.#scanner.text[offset]) ? (this.#splitting as Draft) : this.#scanner.scan(offset)
    if (word.kind !== "word") return word
    if (!within && (/^(?:and|or|not|let|true|false)$/i.test(word.text) || this.resolve(word.text))) return word
    this.#splitting = word
    const start = Math.max(offset, word.start)
    const part = this.#firstPart(this.#scanner.text.slice(start, word.end), this.#whole)
    return makeToken("word", part, start, start + part.length)
  }

  /** The longest known name at the start of a word, or else its first letter with any subscript. */
  #firstPart(word: string, whole: ReadonlySet<string>): string {
    const head = word.slice(0, 40).toLowerCase()
    let { length } = /^.\p{M}*(?:_.*|[\d₀-₉]*)/u.exec(word)?.[0] ?? word
    for (const name of whole) if (name.length > length && word.startsWith(name)) length = name.length
    this.#inWords ??= ["pi", ...[...this.vocabulary].filter(isUnary).flatMap(spellingsOf)]
    for (const name of this.#inWords) {
      if (name.length > length && name !== "not" && head.startsWith(name.toLowerCase())) length = name.length
    }
    return word.slice(0, length)
  }

  #classify(token: Draft, next: Token): Draft {
    switch (token.kind) {
      case "word":
        return this.#previous === "@" || this.#previous === "let" ? token : this.#word(token, next)
      case "(":
      case "[":
        this.#bars.enterBracket()
        return token
      case ")":
      case "]":
        this.#bars.leaveBracket()
        return token
      case "quoted":
        return this.#name(token, next)
      case "|":
        return this.#bar(token, next)
      case "!":
        if (!OPERAND_ENDS.has(this.#previous)) token.kind = BEFORE_NOT.has(this.#previous) ? "not" : "tight not"
        return token
      case "not":
        return BEFORE_NOT.has(this.#previous) ? token : invalidToken(token.start, token.end, LOOSE_NOT)
      case "%":
        return this.#isPercentage(token, next) ? invalidToken(token.start, token.end, PERCENTAGE) : token
      case "eq":
        if (this.#defining && token.text === "=") token.kind = "="
        this.#defining = false
        return token
      default:
        return token
    }
  }

  #name(token: Draft, next: Token): Draft {
    if (!opens(next) || this.#previous === "@") return token
    if (token.kind === "quoted") token.kind = "quoted callee"
    else if (valueOfWord(token.text) === undefined) {
      // Among letters, only f, g and h look like functions.
      if (this.#whole === undefined || /^[fgh]$/.test(token.text)) token.kind = "callee"
    } else if (next.kind === "(" && this.#scan(next.end).kind === ")") {
      // A spreadsheet's PI().
      token.end = this.#scan(next.end).end
      this.#ahead = this.#scan(token.end)
    }
    return token
  }

  #word(token: Draft, next: Token): Draft {
    const { text } = token
    if ((text.length === 2 || text.length === 3) && KEYWORD.test(text)) {
      const keyword = text.toLowerCase()
      // A spreadsheet's AND(a, b) and NOT(a).
      const isCall = keyword === "not" ? next.start === token.end : keyword !== "let"
      token.kind = isCall && opens(next) && !OPERAND_ENDS.has(this.#previous) ? "function" : keyword
      this.#defining ||= keyword === "let"
      return this.#classify(token, next)
    }
    const raised = next.kind === "^" || next.kind === "superscript"
    const signed = next.kind === "-" && next.start > token.end && this.#scan(next.end).start === next.end
    const definition = raised || signed || this.#startsOperand(next) ? this.resolve(text) : undefined
    if (definition === undefined) return this.#name(token, next)
    if (opens(next)) return Object.assign(token, { kind: "function" })
    if (this.variables?.has(text) === true || this.bound?.has(text) === true) return token
    if ((raised || signed) && !isUnary(definition)) return token
    if (signed) {
      const operand = clip(this.#scan(next.end).text)
      const problem = ambiguous(`${text} -${operand}`, [`${text}(-${operand})`, `${text} - ${operand}`])
      return invalidToken(token.start, next.end, problem)
    }
    if (!raised || this.#startsOperand(this.#afterExponent(next))) token.kind = "function"
    return token
  }

  #startsOperand(token: Token): boolean {
    const { kind } = token
    if (kind === "|") return !this.#bars.inside && this.#scanner.text[token.end] !== "|"
    return opens(token) || kind === "number" || kind === "√" || kind === "∛" || isName(token)
  }

  /** The token after a short exponent, such as that of `sin^2`, `sin^-1` or `sin^(n+1)`. */
  #afterExponent(mark: Token): Token {
    let token = this.#scan(mark.end)
    if (mark.kind === "superscript") return token
    if (token.kind === "-") token = this.#scan(token.end)
    // In `sin ^ sqrt(x)`, the bracket belongs to the exponent.
    if (token.kind === "word" && this.resolve(token.text) !== undefined) return mark
    for (let depth = 0, count = 0; count < 32; count++) {
      depth += token.kind === "(" ? 1 : token.kind === ")" ? -1 : 0
      if (depth === 0 && token.kind !== ")" && token.kind !== "number" && !isName(token)) break
      token = this.#scan(token.end)
      if (depth <= 0) return token
    }
    return mark
  }

  #bar(token: Draft, next: Token): Draft {
    const afterOperand = OPERAND_ENDS.has(this.#previous)
    if (afterOperand && !this.#bars.inside && next.kind === "|" && next.start === token.end) {
      this.#ahead = this.#scan(next.end)
      return makeToken("or", "||", token.start, next.end)
    }
    token.kind = this.#bars.next(afterOperand)
    return token
  }

  /** `50%`, `50% + 3` and `50% of x` are percentages; `7 % -3` and `7%3` are remainders. */
  #isPercentage(token: Token, next: Token): boolean {
    if (!OPERAND_ENDS.has(this.#previous)) return false
    const attached = token.start === this.#previousEnd
    if (next.kind === "+" || next.kind === "-") return attached || this.#scan(next.end).start > next.end
    if (!this.#startsOperand(next) && next.kind !== "@" && next.kind !== "!" && next.kind !== "not") return true
    return attached && this.#previous === "number" && next.start > token.end
  }
}
