/** The words of a language: its fields, functions and keywords, in one notation. */
import { addToGroup } from "../../core/groups.ts"
import type { Limits } from "../../core/limits.ts"
import { isWord } from "../../core/names.ts"
import { type Arity, countsOf } from "../../functions/definition.ts"
import type { Table } from "../../functions/table.ts"
import { Language, valueOfWord } from "../../notation/language.ts"
import type { InfixOptions } from "../../notation/infix/lexer.ts"
import { spreadsheetFunctions } from "../../notation/spreadsheet/functions.ts"
import { FILE_PREFIX } from "../../notation/spreadsheet/scanner.ts"
import { type AggregateName, AGGREGATES, type BuiltinName, BUILTINS } from "../builtins.ts"
import type { Calendar } from "../calendar.ts"
import { infix, notationOf, type ReadingOptions } from "../notation.ts"
import { type Field, isNewlyOffered } from "../schema/fields.ts"

/** How a language reads and computes, with every default filled in. */
export interface LanguageSettings extends ReadingOptions {
  readonly functions: Table
  readonly limits: Limits
  readonly calendar: Calendar
  /** Version 2 keeps numbers and conditions apart. */
  readonly version: 1 | 2
}

/** A function as an editor offers it. */
export interface FunctionHelp {
  readonly label: string
  readonly signature: string
  readonly summary?: string
}

/** A function that formulas have beyond those of arithmetic. */
export type FormulaFunction = AggregateName | BuiltinName | "switch"

/** A way to write the name of a field. */
export interface Spelling {
  readonly text: string
  readonly field: Field
}

const helpFor = (label: string, arity: Arity): FunctionHelp => {
  const { max, min } = countsOf(arity)
  const args = Array.from({ length: Math.min(min, 26) }, (_, i) => String.fromCharCode(97 + i))
  return { label, signature: `${label}(${[...args, ...(max > min ? ["…"] : [])].join(", ")})` }
}

const FORMULA_FUNCTIONS: ReadonlyArray<FunctionHelp & { readonly label: FormulaFunction }> = /* @__PURE__ */ (() => [
  ...Object.entries(AGGREGATES).map(([label, summary]) => ({
    label: label as AggregateName,
    signature: `${label}(list)`,
    summary
  })),
  {
    label: "switch",
    signature: "switch(value, case, result, …, default)",
    summary: "The result for the first case that equals the value."
  },
  ...Object.values(BUILTINS).flatMap(({ name, signature, summary }) =>
    name === "dateOfParts" ? [] : { label: name, signature, summary }
  )
])()

/** The names that Excel has for two of them. */
const IN_SPREADSHEETS: Readonly<Record<string, FormulaFunction>> = { len: "length", concatenate: "concat" }

/** What a name becomes on its way through other programs, while it still looks the same. */
const lookalikesOf = (name: string): Array<string> =>
  [name.normalize("NFC"), name.normalize("NFD")].flatMap((form) => [form, form.replaceAll(" ", "\u00a0")])

const NONE: ReadonlyArray<Spelling> = []

export class Vocabulary {
  readonly fields: ReadonlyMap<string, Field>
  readonly settings: LanguageSettings
  readonly isInfix: boolean
  /** The functions of arithmetic. */
  readonly language: Language
  /** The options for the infix grammar. It sees no names, since the formula's own lexer has resolved them. */
  readonly infixOptions: InfixOptions
  /** What stands between two arguments. */
  readonly separator: "," | ";"
  /** Whether a name beside another may be a product. In a spreadsheet the grammar itself refuses that. */
  readonly allowsProducts: boolean
  readonly keywords: ReadonlyArray<string>
  readonly constants: ReadonlyArray<string>
  /** The field for each spelling. A field's own name goes before the lookalike of another. */
  readonly spellings: ReadonlyMap<string, Field>
  /** The spellings by their first characters, the longest first. */
  readonly #byStart = new Map<string, Array<Spelling>>()
  readonly #formulaFunctions: ReadonlyMap<string, FormulaFunction>

  constructor(fields: ReadonlyMap<string, Field>, settings: LanguageSettings) {
    this.fields = fields
    this.settings = settings
    this.isInfix = notationOf(settings) === infix
    this.language = new Language({ functions: settings.functions, limits: settings.limits })
    this.infixOptions = { ...settings, names: undefined, variables: [], share: false }
    this.separator = settings.decimalComma === true ? ";" : ","
    this.allowsProducts = settings.implicitProducts !== undefined || !this.isInfix
    this.keywords = this.isInfix ? ["and", "or", "not", "let"] : []
    this.constants = this.isInfix ? ["pi", "e", "true", "false"] : ["TRUE", "FALSE"]
    this.#formulaFunctions = new Map([
      ...FORMULA_FUNCTIONS.map(({ label }) => [label.toLowerCase(), label] as const),
      ...Object.entries(this.isInfix ? {} : IN_SPREADSHEETS)
    ])
    const lookalikes = [...fields].flatMap(([name, field]) => lookalikesOf(name).map((text) => [text, field] as const))
    this.spellings = new Map([...lookalikes, ...fields])
    for (const [text, field] of [...this.spellings].sort(([a], [b]) => b.length - a.length)) {
      addToGroup(this.#byStart, text[0], { text, field })
    }
  }

  /** A function's name without the prefix that Excel's files give to some. */
  functionName(word: string): string {
    return this.isInfix ? word : word.replace(FILE_PREFIX, "")
  }

  /** Whether a word names a function of arithmetic, of the notation's or of the user's. */
  isArithmeticFunction(word: string): boolean {
    return (
      (!this.isInfix && spreadsheetFunctions().has(this.functionName(word).toUpperCase())) ||
      this.language.resolve(this.functionName(word)) !== undefined
    )
  }

  /** The function of formulas that a word names. A user's function hides it, unless it is one of the first five aggregates. */
  formulaFunction(word: string): FormulaFunction | undefined {
    const name = this.#formulaFunctions.get(this.functionName(word).toLowerCase())
    const isAlways = name !== undefined && name !== "any" && name !== "all" && name in AGGREGATES
    return isAlways || !this.isArithmeticFunction(word) ? name : undefined
  }

  /** Every function, for completion and for suggestions. */
  get functions(): Array<FunctionHelp> {
    const arithmetic = this.isInfix
      ? [...this.settings.functions].flatMap(({ arity, comparison, name }) =>
          isWord(name) && comparison === undefined && !this.isKeyword(name) ? helpFor(name, arity) : []
        )
      : Array.from(spreadsheetFunctions(), ([name, { arity }]) => helpFor(name, arity))
    const own = FORMULA_FUNCTIONS.filter(({ label }) => this.formulaFunction(label) !== undefined).map((help) =>
      this.isInfix
        ? help
        : {
            ...help,
            label: help.label.toUpperCase(),
            signature: help.signature.replace(/^\w+/, (name) => name.toUpperCase())
          }
    )
    return [...own, ...arithmetic.filter(({ label }) => !own.some((help) => help.label === label))]
  }

  isKeyword(word: string): boolean {
    return word.length <= 3 && this.keywords.includes(word.toLowerCase())
  }

  isConstant(word: string): boolean {
    return this.isInfix ? valueOfWord(word) !== undefined : this.constants.includes(word.toUpperCase())
  }

  /** Whether a field gives way to a constant, a function or a `let` of its name, as it must for text that was stored. */
  givesWay(field: Field): boolean {
    return field.shape._tag === "Other" ? isNewlyOffered(field) : this.settings.version === 1 && isNewlyOffered(field)
  }

  /** The spellings that stand at an offset, the longest first. */
  spellingsAt(source: string, offset: number): ReadonlyArray<Spelling> {
    return this.#byStart.get(source[offset])?.filter(({ text }) => source.startsWith(text, offset)) ?? NONE
  }

  /** The name of a field as a formula must write it. */
  written(name: string): string {
    return this.isKeyword(name) || /^[\s\d.`[{]|\s$/.test(name) ? `\`${name.replaceAll("`", "``")}\`` : name
  }
}
