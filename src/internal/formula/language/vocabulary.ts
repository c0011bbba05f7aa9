/** The words of a language: its fields, functions and keywords, in one notation. */
import { addToGroup } from "../../core/groups.ts"
import type { Limits } from "../../core/limits.ts"
import { isWord } from "../../core/names.ts"
import type { Arity } from "../../functions/definition.ts"
import type { Table } from "../../functions/table.ts"
import { Language, valueOfWord } from "../../notation/language.ts"
import { spreadsheetFunctions } from "../../notation/spreadsheet/functions.ts"
import { infix, type Notation, notationOf, type ReadingOptions } from "../notation.ts"
import type { Field } from "./field.ts"

/** A function as it is offered. */
export interface FunctionName {
  readonly label: string
  readonly signature: string
}

const offered = (label: string, arity: Arity): FunctionName => {
  const { max, min } = typeof arity === "number" ? { min: arity, max: arity } : arity
  const args = Array.from({ length: Math.min(min, 26) }, (_, i) => String.fromCharCode(97 + i))
  return { label, signature: `${label}(${[...args, ...(max > min ? ["…"] : [])].join(", ")})` }
}

/** A way to write the name of a field. */
export interface Spelling {
  readonly text: string
  readonly field: Field
}

/** What a name becomes on its way through other programs, and still looks the same. */
const lookalikesOf = (name: string): Array<string> =>
  [name.normalize("NFC"), name.normalize("NFD")].flatMap((form) => [form, form.replaceAll(" ", "\u00a0")])

const NONE: ReadonlyArray<Spelling> = []

export class Vocabulary {
  readonly fields: ReadonlyMap<string, Field>
  readonly notation: Notation
  readonly limits: Limits
  readonly decimalComma: boolean
  readonly hasComments: boolean
  /** Whether a name beside another is left to the reader, which may take it for a product. */
  readonly allowsProducts: boolean
  readonly hasNamesWithSpaces: boolean
  readonly keywords: ReadonlyArray<string>
  readonly constants: ReadonlyArray<string>
  readonly functionNames: ReadonlyArray<FunctionName>
  readonly isFunction: (word: string) => boolean
  /** The field for each spelling. A field's own name goes before another's lookalike. */
  readonly spellings: ReadonlyMap<string, Field>
  /** The spellings by their first characters, the longest first. */
  readonly #byStart = new Map<string, Array<Spelling>>()

  constructor(fields: ReadonlyMap<string, Field>, options: ReadingOptions & { functions: Table; limits: Limits }) {
    this.fields = fields
    this.notation = notationOf(options)
    const isInfix = this.notation === infix
    this.limits = options.limits
    this.decimalComma = options.decimalComma === true
    this.hasComments = isInfix
    this.allowsProducts = options.implicitProducts !== undefined || !isInfix
    this.hasNamesWithSpaces = [...fields.keys()].some((name) => name.includes(" "))
    this.keywords = isInfix ? ["and", "or", "not", "let"] : []
    this.constants = isInfix ? ["pi", "e", "true", "false"] : ["TRUE", "FALSE"]

    const language = new Language(options)
    const sheet = isInfix ? undefined : spreadsheetFunctions()
    const own = [...options.functions].filter(
      ({ comparison, name }) => isWord(name) && comparison === undefined && !this.isKeyword(name)
    )
    this.functionNames = sheet
      ? Array.from(sheet, ([name, { arity }]) => offered(name, arity))
      : own.map(({ arity, name }) => offered(name, arity))
    this.isFunction = (word) => sheet?.has(word.toUpperCase()) === true || language.resolve(word) !== undefined

    const lookalikes = [...fields].flatMap(([name, field]) => lookalikesOf(name).map((text) => [text, field] as const))
    this.spellings = new Map([...lookalikes, ...fields])
    for (const [text, field] of [...this.spellings].sort(([a], [b]) => b.length - a.length)) {
      addToGroup(this.#byStart, text[0], { text, field })
    }
  }

  isKeyword(word: string): boolean {
    return word.length <= 3 && this.keywords.includes(word.toLowerCase())
  }

  isConstant(word: string): boolean {
    return this.notation === infix ? valueOfWord(word) !== undefined : this.constants.includes(word.toUpperCase())
  }

  /** The spellings that stand at an offset, the longest first. */
  spellingsAt(source: string, offset: number): ReadonlyArray<Spelling> {
    return this.#byStart.get(source[offset])?.filter(({ text }) => source.startsWith(text, offset)) ?? NONE
  }
}
