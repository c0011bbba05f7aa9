/** Quotes and checks users' names in a query, and generates names that cannot clash with them. */
import { abort } from "../../core/abort.ts"
import { clip } from "../../core/names.ts"
import { InvalidName } from "../../notation/unwritable.ts"
import type { Dialect } from "./dialect.ts"

/** A name, or the parts of a qualified one: `["orders", "price"]`. A dot within a string is part of the name. */
export type Name = string | ReadonlyArray<string>

export const partsOf = (name: Name): ReadonlyArray<string> => (typeof name === "string" ? [name] : name)

export const bytesIn = (text: string): number => new TextEncoder().encode(text).length

const whyInvalid = (dialect: Dialect, part: string, isAlias: boolean): string | undefined => {
  const { maxNameBytes } = dialect
  if (part === "") return "it is empty"
  if (/[\0\p{Cs}]/u.test(part)) return "it holds a NUL or half of a surrogate pair"
  return maxNameBytes !== undefined && bytesIn(part) > maxNameBytes
    ? `it has more than ${maxNameBytes} bytes`
    : dialect.whyInvalid?.(part, isAlias)
}

/** A name in the dialect's quotes. It can abort with `InvalidName`. */
export const quoted = (dialect: Dialect, name: Name, isAlias = false): string =>
  (name.length === 0 ? [""] : partsOf(name))
    .map((part) => {
      const reason = whyInvalid(dialect, part, isAlias)
      if (reason !== undefined) abort(new InvalidName(part, dialect.title, reason))
      return dialect.quote(part)
    })
    .join(".")

/**
 * Throws `InvalidName` if the engine would take two of these for one; unless `mayRepeat`, also if two are one.
 * It can abort with `InvalidName`.
 */
export const checkDistinct = (dialect: Dialect, names: ReadonlyArray<Name>, mayRepeat: boolean): void => {
  const seen = new Map<string, string>()
  const letters = dialect.ignoresCase === "unicode" ? /./g : /[A-Z]/g
  for (const name of names) {
    const text = quoted(dialect, name)
    const key = dialect.ignoresCase === false ? text : text.replace(letters, (letter) => letter.toLowerCase()[0])
    const other = seen.get(key)
    if (other !== undefined && (other !== text || !mayRepeat)) {
      const why = other === text ? "it is given twice" : `it differs only in case from ${clip(other)}`
      return abort(new InvalidName(partsOf(name).join("."), dialect.title, why))
    }
    seen.set(key, text)
  }
}

/** A prefix for generated names like `_t1` and `_s1`, such that none of them occurs in the texts, in either case. */
export const freshPrefix = (texts: ReadonlyArray<string>): string => {
  const taken = new Set(texts.flatMap((text) => Array.from(text.matchAll(/_(\d*)[st]\d/gi), ([, digits]) => digits)))
  let count = 0
  while (taken.has(count === 0 ? "" : String(count))) count++
  return count === 0 ? "_" : `_${count}`
}
