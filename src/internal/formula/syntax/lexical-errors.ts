/** The mistakes that single lexemes and their neighbours show. They are found even in a text that cannot be parsed. */
import { nearest } from "../../core/names.ts"
import { type Fix, quoted, report, type Report } from "../diagnostics.ts"
import { type Field, typeOfShape } from "../schema/fields.ts"
import { endsOperand, isCloser, isKeyword, isTable, isText, type Lexeme } from "./lexer.ts"
import type { Vocabulary } from "./vocabulary.ts"

/** The search for the name that was meant reads every name, so only the first mistakes of a text get one. */
const MOST_SUGGESTIONS = 20

/** What people write for a function or a word that has another name here. */
const SYNONYMS: Readonly<Record<string, string>> = {
  avg: "average",
  mean: "average",
  len: "length",
  size: "count",
  total: "sum",
  iif: "if",
  includes: "contains",
  tolower: "lower",
  tolowercase: "lower",
  toupper: "upper",
  touppercase: "upper",
  some: "any",
  exists: "any",
  every: "all",
  concatenate: "concat",
  nil: "null",
  none: "null",
  undefined: "null",
  yes: "true",
  no: "false"
}

/** Functions of other languages whose arguments differ here, by what to write instead. */
const RECIPES: ReadonlyArray<readonly [names: RegExp, recipe: string]> = [
  [/^(?:isblank|isnull|isempty|isnil)$/i, "field == null"],
  [/^(?:has|isset|isdefined)$/i, "field != null"],
  [/^(?:coalesce|ifnull|nvl)$/i, "field ?? default"],
  [/^sumifs?$/i, "sum(list where condition)"],
  [/^countifs?$/i, "count(list where condition)"],
  [/^averageifs?$/i, "average(list where condition)"],
  [/^(?:days|datediff?)$/i, "daysBetween(from, to), monthsBetween(from, to) or yearsBetween(from, to)"],
  [/^(?:dateadd|edate)$/i, "addDays(date, days) or addMonths(date, months)"],
  [/^(?:ifs|case|cond)$/i, "condition ? value : other condition ? other value : default"],
  [/^eomonth$/i, "addDays(addMonths(first day of the month, 1), -1)"],
  [/^addyears$/i, "addMonths(date, 12 * years)"]
]

const synonymOf = (word: string): string | undefined =>
  Object.hasOwn(SYNONYMS, word.toLowerCase()) ? SYNONYMS[word.toLowerCase()] : undefined

/** Whether a field is worth naming in a list of fields. */
export const isUsable = ({ keys, shape }: Field): boolean =>
  typeOfShape(shape) !== undefined || keys.length === 0 || (shape._tag === "Struct" && shape.others !== undefined)

/** The report on a call of a name that is no function. */
export const unknownFunction = (name: string, span: Lexeme["span"], vocabulary: Vocabulary): Report => {
  const [labels, last] = [vocabulary.functions.map(({ label }) => label), name.slice(name.lastIndexOf(".") + 1)]
  const options = { reason: { _tag: "UnknownFunction", name } } as const
  const recipe = RECIPES.find(([names]) => names.test(last))?.[1].replaceAll(
    /, (?=-?\w+\)|12)/g,
    `${vocabulary.separator} `
  )
  if (recipe !== undefined) return report("unknown-function", span, { name, replacement: recipe }, options)
  const meant = synonymOf(last) ?? last
  // The text before the point of `name.toLowerCase` is the argument, but that of `Math.max` can go.
  const owner = vocabulary.fields.get(name.slice(0, -last.length - 1))
  if (owner !== undefined) {
    const help = vocabulary.functions.find(({ label }) => label.toLowerCase() === meant.toLowerCase())
    const isSearch = owner.list !== undefined && meant === "contains"
    return report(
      "unknown-function",
      span,
      {
        name,
        replacement: isSearch ? `… in ${owner.name}` : help?.signature.replace(/(?<=\()[^,)]+/, () => owner.name)
      },
      options
    )
  }
  const near = nearest(meant, labels)
  const isReplaceable = near !== name && (last === name || name.startsWith("Math."))
  return report(
    "unknown-function",
    span,
    { name, near: near === name ? undefined : near },
    { ...options, fix: isReplaceable ? near : undefined }
  )
}

/** What an unknown name probably stands for, as it would have to be written. */
const meantBy = (name: string, compared: Field | undefined, vocabulary: Vocabulary): string | undefined => {
  if (name.endsWith(".")) return undefined
  const { fields } = vocabulary
  const choices = compared?.shape._tag === "Text" ? compared.shape.choices : undefined
  const [choice, field] = [choices && nearest(name, choices), nearest(name, fields.keys())]
  const inner = [...fields.keys()].find((other) => other.toLowerCase().endsWith(`.${name.toLowerCase()}`))
  if (choice !== undefined) return quoted(choice)
  if ((field ?? inner) !== undefined) return vocabulary.written(field ?? inner ?? name)
  const point = name.lastIndexOf(".")
  const [owner, member] = [point > 0 ? fields.get(name.slice(0, point)) : undefined, name.slice(point + 1)]
  if (owner?.shape._tag === "Struct" && owner.shape.others !== undefined) return `${owner.name}[${quoted(member)}]`
  if (owner !== undefined && /^(?:length|size|count)$/.test(member))
    return `${owner.list ? "count" : "length"}(${owner.name})`
  if (owner?.shape._tag === "Date" && /^(?:year|month|day|weekday|hour|minute)$/.test(member))
    return `${member}(${owner.name})`
  const word = synonymOf(name)
  if (word !== undefined && /^(?:null|true|false)$/.test(word)) return word
  return compared?.shape._tag === "Text" && choices === undefined ? quoted(name) : undefined
}

/** The field with which the operand at an index is compared: after `==`, or among the plain candidates of `in`. */
const comparedAt = (lexemes: ReadonlyArray<Lexeme>, index: number, { separator }: Vocabulary): Field | undefined => {
  if (["eq", "ne"].includes(lexemes[index - 1]?.scanned?.kind ?? "")) return lexemes[index - 2]?.field
  let opener = index - 1
  while (lexemes[opener]?.text === separator) opener -= 2
  if (!isKeyword(lexemes[opener - 1], "in")) return undefined
  return lexemes[opener - (isKeyword(lexemes[opener - 2], "not") ? 3 : 2)]?.field
}

const unknownField = (
  lexemes: ReadonlyArray<Lexeme>,
  index: number,
  vocabulary: Vocabulary,
  suggests: boolean
): Report => {
  const { content: name = "", span } = lexemes[index]
  const reason = { _tag: "UnknownVariable", name } as const
  if (!suggests) return report("unknown-field", span, { name, fields: [] }, { reason })
  const near = meantBy(name, comparedAt(lexemes, index, vocabulary), vocabulary)
  if (near === undefined && vocabulary.formulaFunction(name) !== undefined) {
    return report(
      "needs-brackets",
      span,
      { name },
      { reason, fix: /^(?:today|now)$/i.test(name) ? `${name}()` : undefined }
    )
  }
  const all = [...vocabulary.fields.values()].filter(isUsable).map((field) => field.name)
  const siblings = all.filter((other) => other.startsWith(name.slice(0, name.lastIndexOf(".") + 1)))
  return report(
    "unknown-field",
    span,
    { name, near, fields: siblings.length > 0 ? siblings : all },
    { reason, fix: near }
  )
}

/** Whether a name or a bracket follows a name without an operator. That is far more often a mistake than a product. */
const lacksOperator = (left: Lexeme, right: Lexeme, after: Lexeme | undefined): boolean => {
  const opens = (lexeme: Lexeme | undefined): boolean => lexeme?.kind === "bracket" && !isCloser(lexeme)
  if (!["field", "local", "text"].includes(left.kind) && !isCloser(left)) return false
  if (opens(right)) return !(isTable(left) && right.text === "[")
  const isRemainder = right.kind === "function" && right.text.toLowerCase() === "mod" && !opens(after)
  return ["field", "local", "constant", "function", "text"].includes(right.kind) && !isRemainder
}

/** Words that are operators in other languages, and what is written for them here. */
const FOREIGN_WORDS: ReadonlyMap<string, string> = new Map([
  ["is", "== or !=, as in tip == null"],
  ["between", "two comparisons, as in x >= 1 and x <= 5"],
  ["like", "contains(text, part), startsWith(text, start) or endsWith(text, end)"],
  ["contains", "contains(text, part)"],
  ["then", "if(condition, one value, another)"],
  ["x", "* for a product"],
  ["times", "* for a product"]
])

/** What to write for the lexemes from an index on, if they follow an operand and are an operator of another language. */
const foreignOperatorAt = (
  lexemes: ReadonlyArray<Lexeme>,
  index: number,
  { isInfix, separator }: Vocabulary
): readonly [length: number, replacement: string] | undefined => {
  const [previous, { kind, span, text }, next] = [lexemes[index - 1], lexemes[index], lexemes.at(index + 1)]
  if (next === undefined) return undefined
  const pair = next.span.start === span.end ? text + next.text : undefined
  const connective =
    pair === "&&" ? "AND" : kind === "function" && /^(?:and|or)$/i.test(text) ? text.toUpperCase() : undefined
  if (pair === "?." && next.kind !== "number") return [2, "a plain point, and ?? for a value that may be missing"]
  if (isInfix && pair === "//") return [2, "# for a comment, or floor(a / b) for a division without the remainder"]
  if (
    isInfix &&
    text === "&" &&
    (isText(previous) || isText(next)) &&
    !/[=<>]/.test(lexemes[index - 2]?.text ?? "") &&
    !/[=<>]/.test(lexemes[index + 2]?.text ?? "")
  )
    return [1, `concat(a${separator} b)`]
  if (!isInfix && connective !== undefined)
    return [pair === "&&" ? 2 : 1, `${connective}(one condition${separator} another)`]
  const word = isKeyword(lexemes[index], "not") ? next : lexemes[index]
  const replacement = word.kind === "unknown" ? FOREIGN_WORDS.get(word.text.toLowerCase()) : undefined
  // `2x` is a product with an unknown field.
  if (replacement === undefined || (text === "x" && previous.span.end === span.start)) return undefined
  return [word === next ? 2 : 1, replacement]
}

/** The report on the first operator or index that belongs to another language, if there is one. */
export const foreignConstruct = (
  source: string,
  lexemes: ReadonlyArray<Lexeme>,
  vocabulary: Vocabulary
): Report | undefined => {
  for (const [index, { span, text }] of lexemes.entries()) {
    const previous = lexemes[index - 1] as Lexeme | undefined
    if (!endsOperand(previous) || previous?.kind === "unknown") continue
    const foreign = foreignOperatorAt(lexemes, index, vocabulary)
    if (foreign !== undefined) {
      const [length, replacement] = foreign
      const whole = { start: span.start, end: lexemes[index + length - 1].span.end }
      return report("unexpected", whole, { text: source.slice(whole.start, whole.end), replacement })
    }
    const isIndex =
      text === "[" &&
      previous?.field?.list !== undefined &&
      (!isTable(previous) || lexemes[index + 1]?.kind === "number") &&
      (!vocabulary.allowsProducts || !vocabulary.isInfix)
    if (isIndex) return report("item-by-position", span, { text: previous.text })
  }
  return undefined
}

/** Where the `let` at an index lacks its semicolon: the index of the lexeme before which that belongs. */
const missingSemicolonAt = (source: string, lexemes: ReadonlyArray<Lexeme>, index: number): number | undefined => {
  let depth = 0
  let likely: number | undefined
  for (let at = index + 4; at < lexemes.length && depth >= 0; at++) {
    const [previous, lexeme] = [lexemes[at - 1], lexemes[at]]
    if (previous.kind === "bracket") depth += isCloser(previous) ? -1 : 1
    const followsValue = depth === 0 && endsOperand(previous)
    if (isKeyword(lexeme, "let")) return followsValue ? at : undefined
    if (depth === 0 && lexeme.text === ";") return undefined
    const startsValue = lexeme.kind !== "operator" && lexeme.kind !== "keyword" && !isCloser(lexeme)
    const isApart =
      lexeme.text === lexemes[index + 1].text || source.slice(previous.span.end, lexeme.span.start).includes("\n")
    if (followsValue && startsValue && isApart) likely ??= at
  }
  return likely
}

/** The report on the first `let` that runs into what follows it. The parser would take that for a missing operator. */
export const missingSemicolon = (source: string, lexemes: ReadonlyArray<Lexeme>): Report | undefined => {
  for (const [index, lexeme] of lexemes.entries()) {
    const at = isKeyword(lexeme, "let") ? missingSemicolonAt(source, lexemes, index) : undefined
    if (at === undefined) continue
    const { span } = lexemes[at - 1]
    const fix = { span: { start: span.end, end: span.end }, text: ";" }
    return report("missing-semicolon", span, { name: lexemes[index + 1].text }, { fix, expected: [";"] })
  }
  return undefined
}

/** Closes a text at the end of the formula, unless it has run over what looks like more of the formula. */
const closingQuote = ({ span: { end }, text }: Lexeme): Fix | undefined => {
  if (text.length === 1 || /[()=<>?,;]|\s(?:and|or)\s/i.test(text)) return undefined
  const start = /["'”’]$/.test(text) ? end - 1 : end
  return { span: { start, end }, text: /["']/.test(text[0]) ? text[0] : "”" }
}

/** The mistakes of names, of quotes and of missing operators, and the warnings about names. */
export const lexicalReports = (
  source: string,
  lexemes: ReadonlyArray<Lexeme>,
  vocabulary: Vocabulary
): Array<Report> => {
  const reports: Array<Report> = []
  for (const [index, lexeme] of lexemes.entries()) {
    const { content, field, kind, span, text } = lexeme
    const [previous, next] = [lexemes[index - 1] as Lexeme | undefined, lexemes.at(index + 1)]
    const suggests = reports.length < MOST_SUGGESTIONS
    if (kind === "unknown" && content === text && next?.scanned?.kind === "(" && suggests)
      reports.push(unknownFunction(text, span, vocabulary))
    else if (kind === "unknown") reports.push(unknownField(lexemes, index, vocabulary, suggests))
    else if (kind === "text" && content === undefined) {
      reports.push(report("unclosed-text", span, {}, { fix: closingQuote(lexeme) }))
    } else if (field !== undefined && isKeyword(previous, "let"))
      reports.push(report("name-taken", span, { name: field.name }))
    else if (previous !== undefined && !vocabulary.allowsProducts && lacksOperator(previous, lexeme, next)) {
      const fix = { span: { start: previous.span.end, end: span.start }, text: " * " }
      const isProduct =
        previous.kind !== "text" && kind !== "text" && !source.slice(fix.span.start, fix.span.end).includes("#")
      reports.push(
        report(
          "missing-operator",
          span,
          { left: previous.text, right: text },
          { reason: { _tag: "MissingOperator" }, fix: isProduct ? fix : undefined }
        )
      )
    } else if (kind === "constant" && /^(?:pi|e)$/i.test(text)) {
      const other = [...vocabulary.fields.values()].find(
        ({ name, shape }) => shape._tag === "Number" && name.toLowerCase() === text.toLowerCase()
      )
      if (other)
        reports.push(
          report(
            "constant-like-field",
            span,
            { name: text, field: other.name },
            { severity: "warning", fix: other.name }
          )
        )
    }
  }
  return reports
}
