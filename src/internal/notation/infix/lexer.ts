/** The infix lexer. It classifies each scanned token by its neighbours, so that the grammar never has to backtrack. */
import { expectOptional, expectString } from "../../core/arguments.ts"
import { defaultLimits } from "../../core/limits.ts"
import type { Expr } from "../../expr/model.ts"
import { clip, isWord, equalsIgnoringCase } from "../../core/names.ts"
import { type Definition, spellingsOf } from "../../functions/definition.ts"
import { ambiguous } from "../../parser/error.ts"
import type { Place, Problem, Site, Span, Token } from "../../parser/index.ts"
import { type MutableToken, invalidToken, makeToken } from "../../parser/token.ts"
import { isUnary, valueOfWord } from "../language.ts"
import { Bars } from "../parsing/bars.ts"
import { Commas } from "../parsing/commas.ts"
import { isComparison } from "../parsing/rules.ts"
import { ParseContext, type OperatorSyntaxOptions } from "../parsing/context.ts"
import { normalize, Scanner } from "../parsing/scanner.ts"
import { CELL, FOR_LISTED, FOR_SPREADSHEET, nameOrProduct, withHint } from "./hints.ts"
import { firstLetter, ListedNames, ListedScanner, wordsInBrackets } from "./names.ts"
import { BracketCache, LONG_TEXT } from "./bracket-cache.ts"

/** The options for parsing infix text. */
export interface InfixOptions extends OperatorSyntaxOptions {
  /**
   * With `"letters"`, each letter is a variable: `ax^2` is `a*x^2`. Functions and listed variables stay whole. With
   * `"listed"`, a name in `variables` is read as it is written, the longest first, bare or in `[ ]` or `{ }`.
   */
  readonly names?: "words" | "letters" | "listed" | undefined
  /** `15%` is `15/100`, and the remainder is `mod`. */
  readonly percent?: boolean | undefined
  /** The base of a `log` without one. The default is `"e"`. */
  readonly logBase?: "e" | 10 | undefined
}

/** The scanner for some options. It knows no grammar, so it gives tokens for any text. */
export const scannerFor = (source: string, options: InfixOptions | undefined): Scanner =>
  options?.names === "listed" && options.variables !== undefined
    ? new ListedScanner(source, new ListedNames(options.variables), options.decimalComma)
    : new Scanner(source, options?.decimalComma)

const OPERAND_ENDS = new Set([
  "number",
  "word",
  "constant",
  "quoted",
  "superscript",
  ")",
  "]",
  "|",
  "!",
  "percent",
  "degree"
])
const BEFORE_NOT = new Set(["start", "(", "not (", "[", "|(", ",", ";", "?", ":", "or", "and", "not", "=", "where"])
/** Words that are operators in other languages. Between two operands, they are unlikely to be meant as factors. */
const OPERATOR_WORD = /^(?:xor|nand|nor|implies|div|of|per|times|plus|minus|is|in|to|between|then|else)$/i

const START = makeToken("start", "", 0, 0)

const isKeyword = (word: string): boolean =>
  word.length === 3
    ? equalsIgnoringCase(word, "and") || equalsIgnoringCase(word, "not") || equalsIgnoringCase(word, "let")
    : equalsIgnoringCase(word, "or")

const reclassified = (token: MutableToken, kind: string): MutableToken => {
  token.kind = kind
  return token
}

const opens = ({ kind }: Token): boolean => kind === "(" || kind === "["
const isName = ({ kind, text }: Token): boolean => kind === "quoted" || (kind === "word" && !isKeyword(text))

const PERCENTAGE: Problem = {
  reason: { _tag: "Percentage" },
  description: "% is the remainder of a division, not a percentage",
  suggestion: "For a percentage, write 50 / 100 or set the option percent. For a remainder, write a % b, with spaces."
}

const TEMPERATURE: Problem = {
  reason: { _tag: "UnexpectedToken" },
  description: "° is for angles, not for temperatures",
  suggestion: "Leave the unit out. For a product, write * after the °."
}

const LOOSE_NOT: Problem = {
  reason: { _tag: "UnexpectedToken" },
  description: '"not" binds more loosely than the operator before it',
  suggestion: "Put it in brackets: (not …)."
}

/**
 * The lexer and the state of one infix parse. It adds these token kinds to the scanner's:
 *
 * - `function`, and `callee` for any other name before a bracket;
 * - `let`, and `=` for its equals sign;
 * - `|(` for a bar that opens, and `not (` for a bracket after `not`;
 * - `constant` for `PI()`, and `percent`;
 * - `tight not` for a `!` inside arithmetic;
 * - `repeat` for the contents of a bracket that was parsed before.
 */
export class InfixContext extends ParseContext {
  /** What `let` has defined so far. */
  bound: Map<string, Expr> | undefined = undefined
  /** The names that occur somewhere without a bracket after them, as found by `scanForBareNames`. */
  bareNames: Set<string> | undefined = undefined

  /** Whether the text starts with `=`, as a spreadsheet's formula does. */
  readonly isFormula: boolean
  readonly options: InfixOptions | undefined
  readonly commas: Commas = new Commas()
  /** After a leading `=`, the last `^` that was applied. */
  lastPower: Site | undefined = undefined
  /** The offsets of the brackets after `not` that may be meant as its entire operand. */
  ambiguousNotBrackets: Set<number> | undefined = undefined
  /** Whether a bar has opened right after an operand, where it may be meant as `or`. */
  hasInfixBar = false
  /** The brackets that were parsed already. The cache exists only for a long text, or under the option `share`. */
  readonly bracketCache: BracketCache | undefined
  /** The cached expression for the last token of the kind `repeat`. */
  cachedValue: Expr | undefined = undefined

  readonly #scanner: Scanner
  #listed: ListedNames | undefined
  readonly #bars = new Bars()
  /** In `names: "letters"`, the words that are not split. */
  readonly #unsplitNames: Set<string> | undefined
  #ahead: MutableToken
  #previous = "start"
  #last: Token = START
  #defining = false
  /** The next token that `scanForBareNames` will look at. */
  #bareNamesCursor: Token | undefined
  /** The word that is being split into letters. Keeping it avoids scanning a long word again for each letter. */
  #splitting: MutableToken | undefined
  /** The constants and functions that are recognized inside a word, such as the `sin` of `xsinx`. */
  #namesInWords: ReadonlyArray<string> | undefined

  constructor(source: string, options: InfixOptions | undefined, scanner?: Scanner) {
    super(options)
    expectOptional(options?.names, "names", ["words", "letters", "listed"])
    expectOptional(options?.logBase, "logBase", ["e", 10])
    this.options = options
    this.#scanner = scanner ?? scannerFor(expectString(source, "the text"), options)
    this.#unsplitNames = options?.names === "letters" ? new Set(this.variables) : undefined
    const { share = source.length >= LONG_TEXT } = options ?? {}
    // Under the option, only a limit on depth that the caller has lowered keeps a bracket from being skipped.
    const maxDepth = options?.share === true && this.limits.depth >= defaultLimits.depth ? Infinity : this.limits.depth
    this.bracketCache = share === true && this.#canCacheBrackets() ? new BracketCache(source, maxDepth) : undefined
    this.#ahead = this.#scan(0)
    this.isFormula = this.#ahead.text === "=" && this.#ahead.kind === "eq"
    if (this.isFormula) this.#ahead = this.#scan(this.#ahead.end)
  }

  /** The next token. */
  next(): Token {
    let token = this.#ahead
    if (this.#unsplitNames !== undefined && this.#previous === "let") {
      token = this.#scanner.scan(token.start)
      this.#unsplitNames.add(token.text)
    }
    this.#ahead = this.#scan(token.end)
    token = this.#classify(token, this.#ahead)
    this.#previous = token.kind
    this.#last = token
    return token
  }

  /** Defines a name, for the rest of the text. */
  bind(name: string, value: Expr): void {
    this.bound ??= new Map()
    this.bound.set(name, value)
    this.bracketCache?.clear()
  }

  /** Whether the token after the last one that was given names a function. */
  get isAtFunction(): boolean {
    return this.startsCall(this.#ahead)
  }

  protected startsCall({ kind, text }: Token): boolean {
    return kind === "word" && this.resolve(text) !== undefined
  }

  /** The listed name that starts at a word and goes on past it, if there is one. */
  longerName({ end, start }: Span): string | undefined {
    if (this.variables === undefined) return undefined
    const name = this.#listedNames(this.variables).bareAt(this.#scanner.source, start)
    return name !== undefined && start + name.length > end ? name : undefined
  }

  /** The end of the first operand in a span: the first arithmetic operator or comparison outside all brackets. */
  endOfOperand({ end, start }: Span): number {
    let [depth, isComplete] = [0, false]
    for (let token = this.#scan(start); token.start < end; token = this.#scan(token.end)) {
      const { kind } = token
      if (depth === 0 && isComplete && (/^[-+*/%]$/.test(kind) || isComparison(token))) return token.start
      const closes: boolean = kind === ")" || kind === "]" || (kind === "|" && isComplete)
      depth += closes ? -1 : opens(token) || kind === "|" ? 1 : 0
      isComplete = kind === "|" ? closes : OPERAND_ENDS.has(kind) && (kind !== "!" || isComplete)
    }
    return end
  }

  /** One step of a separate pass over the text, which fills `bareNames`. It returns whether there are more tokens. */
  scanForBareNames(): boolean {
    const token = (this.#bareNamesCursor ??= this.#scan(0))
    if (token.kind === "end of input") return false
    this.#bareNamesCursor = this.#scan(token.end)
    if (isName(token) && !opens(this.#bareNamesCursor)) (this.bareNames ??= new Set()).add(token.text)
    return true
  }

  #listedNames(variables: ReadonlySet<string>): ListedNames {
    return (this.#listed ??= new ListedNames(variables))
  }

  /** Brackets cannot be cached if a listed name contains `)`. */
  #canCacheBrackets(): boolean {
    const holdsCloser = (name: string): boolean => normalize(name).includes(")")
    return ![...(this.variables ?? [])].some(holdsCloser)
  }

  /** If the same bracket was parsed before, replaces its contents with one token of the kind `repeat`. */
  #skipCachedBracket(opener: Token, bracketCache: BracketCache): void {
    const known = bracketCache.get(opener.start)
    if (known === undefined) return
    this.cachedValue = known.value
    this.#ahead = makeToken("repeat", "", opener.end, opener.start + known.text.length - 1)
  }

  #scan(offset: number): MutableToken {
    if (this.#unsplitNames === undefined) return this.#scanner.scan(offset)
    const splitting = this.#splitting
    const within = splitting !== undefined && offset > splitting.start && offset < splitting.end
    const word = within && !/\d/.test(this.#scanner.text[offset]) ? splitting : this.#scanner.scan(offset)
    if (word.kind !== "word") return word
    if (!within && (/^(?:and|or|not|let|true|false)$/i.test(word.text) || this.resolve(word.text))) return word
    if (word.text === "of" && this.options?.percent === true) return word
    this.#splitting = word
    const start = Math.max(offset, word.start)
    const part = this.#firstPart(this.#scanner.text.slice(start, word.end), this.#unsplitNames)
    return makeToken("word", part, start, start + part.length)
  }

  /** The longest known name at the start of a word, or else its first letter with any subscript. */
  #firstPart(word: string, unsplitNames: ReadonlySet<string>): string {
    const head = word.slice(0, 40).toLowerCase()
    let { length } = firstLetter(word)
    for (const name of unsplitNames) if (name.length > length && word.startsWith(name)) length = name.length
    this.#namesInWords ??= ["pi", ...[...this.vocabulary].filter(isUnary).flatMap(spellingsOf)]
    for (const name of this.#namesInWords) {
      if (name.length > length && name !== "not" && head.startsWith(name.toLowerCase())) length = name.length
    }
    return word.slice(0, length)
  }

  #classify(token: MutableToken, next: Token): MutableToken {
    switch (token.kind) {
      case "word":
        return this.#previous === "@" || this.#previous === "let" ? token : this.#word(token, next)
      case "(":
        this.#bars.enterBracket()
        if (this.#previous === "not") token.kind = "not ("
        if (this.bracketCache !== undefined) this.#skipCachedBracket(token, this.bracketCache)
        return token
      case "[":
        this.#bars.enterBracket()
        return this.#squareBracket(token, next)
      case ",":
        this.commas.add(this.#last, token, next)
        return token
      case "degree":
        return next.start === token.end && /^[CFK]$/.test(next.text)
          ? invalidToken(token.start, next.end, TEMPERATURE)
          : token
      case "invalid token":
        return withHint(token, this.#scanner.text)
      case ")":
      case "]":
        this.#bars.leaveBracket()
        return token
      case "quoted":
        return this.#hidesOperator(token) ? this.#nameOrOperator(token) : this.#name(token, next)
      case "|":
        return this.#bar(token, next)
      case "!":
        if (!OPERAND_ENDS.has(this.#previous)) token.kind = BEFORE_NOT.has(this.#previous) ? "not" : "tight not"
        return token.kind === "!" && this.#isSheetSeparator(token, next) ? this.#sheetOrFactorial(next) : token
      case "not":
        return BEFORE_NOT.has(this.#previous) ? token : invalidToken(token.start, token.end, LOOSE_NOT)
      case "%":
        return OPERAND_ENDS.has(this.#previous) ? this.#percentSign(token, next) : token
      case "eq":
        if (this.#defining && token.text === "=") token.kind = "="
        this.#defining = false
        return token
      default:
        return token
    }
  }

  #name(token: MutableToken, next: Token): MutableToken {
    if (!opens(next) || this.#previous === "@") return token
    if (token.kind === "quoted") token.kind = "quoted callee"
    else if (valueOfWord(token.text) === undefined) {
      // Among letters, only f, g and h look like functions.
      if (this.#unsplitNames === undefined || /^[fgh]$/.test(token.text)) token.kind = "callee"
    } else if (next.kind === "(" && this.#scan(next.end).kind === ")") {
      // A spreadsheet's PI(). It is the constant even if a variable has that name.
      token.kind = "constant"
      token.end = this.#scan(next.end).end
      this.#ahead = this.#scan(token.end)
    }
    return token
  }

  #keyword(token: MutableToken, next: Token): MutableToken {
    const { text } = token
    const keyword = text.toLowerCase()
    const standsAlone = !OPERAND_ENDS.has(this.#previous) && !this.#startsOperand(next)
    if (text !== keyword && standsAlone && this.variables?.has(text) === true) return token
    // A spreadsheet's AND(a, b) and NOT(a).
    const isCall = keyword === "not" ? next.start === token.end : keyword !== "let"
    token.kind = isCall && opens(next) && !OPERAND_ENDS.has(this.#previous) ? "function" : keyword
    this.#defining ||= keyword === "let"
    return this.#classify(token, next)
  }

  #word(token: MutableToken, next: Token): MutableToken {
    const { text } = token
    if (isKeyword(text)) return this.#keyword(token, next)
    const raised = next.kind === "^" || next.kind === "superscript"
    const signed = next.kind === "-" && next.start > token.end && this.#scan(next.end).start === next.end
    const isFollowed = this.#startsOperand(next)
    if (!raised && !signed && !isFollowed) return token
    const definition = this.resolve(text)
    const problem = isFollowed && next.start > token.end ? this.#spacedWord(token, next, definition) : undefined
    if (problem !== undefined) return invalidToken(token.start, token.end, problem)
    if (definition === undefined) return this.#name(token, next)
    if (opens(next)) return reclassified(token, "function")
    if (this.variables?.has(text) === true || this.bound?.has(text) === true) return token
    if (definition.name === "mod" && !raised && OPERAND_ENDS.has(this.#previous)) return reclassified(token, "%")
    if ((raised || signed) && !isUnary(definition)) return token
    if (signed) {
      const operand = clip(this.#scan(next.end).text)
      const readings = [`${text}(-${operand})`, `${text} - ${operand}`]
      return invalidToken(token.start, next.end, ambiguous(`${text} -${operand}`, readings))
    }
    if (!raised || this.#startsOperand(this.#afterExponent(next))) token.kind = "function"
    return token
  }

  /**
   * The problem of a word before a space that is probably not meant as a factor or a function, such as `net` in `net
   * price`.
   */
  #spacedWord(token: Token, next: Token, definition: Definition | undefined): Problem | undefined {
    const { text } = token
    const pair = `${text} ${next.text}`
    const name = this.variables?.has(pair) === true ? pair : this.longerName(token)
    if (name !== undefined) return nameOrProduct(name)
    if (this.isFormula && CELL.test(text) && CELL.test(next.text) && definition === undefined)
      return ambiguous(pair, [`${text} * ${next.text}`, "the cells that both have"], FOR_SPREADSHEET)
    const isKnown = definition !== undefined || this.variables?.has(text) === true || this.bound?.has(text) === true
    if (isKnown || !OPERAND_ENDS.has(this.#previous)) return undefined
    if (text === "x" && this.#looksLikeTimes(next)) return ambiguous(text, ["… * x * …", "… * …"])
    if (!OPERATOR_WORD.test(text)) return undefined
    return ambiguous(text, [`… * ${text} * …`, "an operator"], "There is no such operator. For a product, write *.")
  }

  /** Whether an `x` looks like a multiplication sign, as in `price x 2` or `qty x price`. */
  #looksLikeTimes({ kind, text }: Token): boolean {
    const areWords = this.#previous === "word" && kind === "word" && this.#last.text.length > 2 && text.length > 2
    return kind === "number" || (areWords && this.resolve(text) === undefined)
  }

  /** Rejects `[net price]` and `a[1]`, which other programs read as a quoted name and as indexing. */
  #squareBracket(token: MutableToken, next: Token): MutableToken {
    const { source } = this.#scanner
    const followsName = this.#last.end === token.start && /^(?:word|callee|quoted callee)$/.test(this.#previous)
    if (followsName && next.kind === "number" && source[next.end] === "]") {
      const [name, index] = [clip(this.#last.text), clip(next.text)]
      const problem = ambiguous(`${name}[${index}]`, [`${name} * ${index}`, `an element of ${name}`], FOR_LISTED)
      return invalidToken(token.start, next.end + 1, problem)
    }
    const found =
      this.variables === undefined
        ? wordsInBrackets(source, token.start)
        : this.#listedNames(this.variables).enclosedAt(source, token.start)
    if (found === undefined || (isWord(found.text) && !isKeyword(found.text))) return token
    const isArithmetic =
      this.variables === undefined &&
      found.text.split(/\s+/).some((word) => isKeyword(word) || valueOfWord(word) || this.resolve(word))
    return isArithmetic || this.#unsplitNames?.size === 0
      ? token
      : invalidToken(found.start, found.end, nameOrProduct(found.text))
  }

  /** Whether a bare listed name starts with a sign that is an operator here, as `-b` does in `a-b`. */
  #hidesOperator({ start }: Token): boolean {
    return OPERAND_ENDS.has(this.#previous) && "+-*/^%<>=!".includes(this.#scanner.text[start])
  }

  #nameOrOperator({ end, start, text }: Token): MutableToken {
    const readings = [`… * [${clip(text)}]`, `… ${text[0]} ${clip(text.slice(1))}`]
    return invalidToken(start, end, ambiguous(clip(text), readings))
  }

  /** Whether a `!` is that of `Sheet1!A1`. */
  #isSheetSeparator(token: Token, next: Token): boolean {
    const touches = this.#last.end === token.start && token.end === next.start
    return touches && this.#previous === "word" && next.kind === "word" && (this.isFormula || CELL.test(next.text))
  }

  #sheetOrFactorial(cell: Token): MutableToken {
    const [sheet, name] = [clip(this.#last.text), clip(cell.text)]
    const problem = ambiguous(
      `${sheet}!${name}`,
      [`${sheet}! * ${name}`, `${name} of the sheet ${sheet}`],
      FOR_SPREADSHEET
    )
    return invalidToken(this.#last.end, cell.end, problem)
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

  #bar(token: MutableToken, next: Token): MutableToken {
    const afterOperand = OPERAND_ENDS.has(this.#previous)
    if (afterOperand && !this.#bars.inside && next.kind === "|" && next.start === token.end) {
      this.#ahead = this.#scan(next.end)
      return makeToken("or", "||", token.start, next.end)
    }
    token.kind = this.#bars.next(afterOperand)
    this.hasInfixBar ||= afterOperand && token.kind === "|("
    return token
  }

  /**
   * Classifies a `%` after an operand. `50%`, `50% + 3` and `15%(200)` look like percentages, and `7 % -3`, `7%3` and
   * `a%b` like remainders. It is an error if the apparent meaning contradicts the option `percent`.
   */
  #percentSign(token: MutableToken, next: Token): MutableToken {
    const attached = token.start === this.#last.end
    const isSigned = next.kind === "+" || next.kind === "-"
    const isFollowed = this.#startsOperand(next) || next.kind === "@" || next.kind === "!" || next.kind === "not"
    const isRemainder = isSigned
      ? !attached && this.#scan(next.end).start === next.end
      : isFollowed && !(attached && this.#previous === "number" && (next.start > token.end || next.kind !== "number"))
    const { percent = false } = this.options ?? {}
    if (!isRemainder) return percent ? reclassified(token, "percent") : invalidToken(token.start, token.end, PERCENTAGE)
    if (!percent && !(this.isFormula && isSigned)) return token
    const sign = isSigned ? next.kind : ""
    const readings = [`mod(a, ${sign}b)`, `a / 100 ${sign || "*"} b`]
    const problem = ambiguous(`a % ${sign}b`, readings, percent ? undefined : FOR_SPREADSHEET)
    return invalidToken(token.start, token.end, problem)
  }
}

/** The context of the parse that a callback runs in. */
export const contextOf = (place: Place): InfixContext => place.context as InfixContext
