/** Chooses identifiers that are valid in a language. A user's name is kept if possible, and adapted otherwise. */
import { abort } from "../../core/abort.ts"
import { InvalidName } from "../../notation/unwritable.ts"
import type { Language } from "./language.ts"

const MAX_LENGTH = 60

/** Whether a name is well formed in all languages. Each reserves some with a leading or a double underscore. */
const isPlain = (name: string): boolean =>
  name.length <= MAX_LENGTH && /^[A-Za-z]\w*$/.test(name) && !name.includes("__")

/** The words of a piece of source that could be hidden by a name: not those after a dot. */
export const wordsIn = (text: string): Array<string> => text.match(/(?<![\w.])[A-Za-z_]\w*/g) ?? []

/** The names of one file. */
export class Identifiers {
  readonly #language: Language
  readonly #taken: Set<string>
  /** The number last tried after each stem. */
  readonly #counts = new Map<string, number>()

  /** `used` are the identifiers that the function's text already contains. */
  constructor(language: Language, used: Iterable<string>) {
    this.#language = language
    this.#taken = new Set([...wordsIn(language.keywords), ...Object.keys(language.helpers), ...used])
  }

  #isFree(name: string): boolean {
    return isPlain(name) && !this.#taken.has(name) && this.#language.reserved?.test(name) !== true
  }

  #take(name: string): string {
    this.#taken.add(name)
    return name
  }

  /**
   * The name of the function. A caller has to know it, so it is never changed. It throws `InvalidName`.
   * It can abort with `InvalidName`.
   */
  routine(name: string): string {
    const { globals, title } = this.#language
    if (this.#isFree(name) && globals?.test(name) !== true) return this.#take(name)
    const rule = `it must be an ASCII letter, then letters, digits and single underscores, ${MAX_LENGTH} at most`
    return abort(new InvalidName(name, title, isPlain(name) ? "it has a meaning there already" : rule))
  }

  /** A new name: the stem and a number. */
  numbered(stem: string): string {
    let count = this.#counts.get(stem) ?? 0
    while (!this.#isFree(stem + ++count));
    this.#counts.set(stem, count)
    return this.#take(stem + count)
  }

  /** A parameter for each name. Those that can stay as they are have the first claim. */
  parameters(names: ReadonlyArray<string>): Array<string> {
    const kept = names.map((name) => (this.#isFree(name) ? this.#take(name) : undefined))
    return names.map((name, i) => kept[i] ?? this.#madeFrom(name))
  }

  #madeFrom(name: string): string {
    const stem = ["v", ...(name.slice(0, 40).match(/[A-Za-z\d]+/g) ?? [])].join("_")
    return this.#isFree(stem) ? this.#take(stem) : this.numbered(`${stem}_`)
  }
}
