/** The base class of errors that hold a user's name, expression or value. It makes them safe to log. */
import * as Result from "effect/Result"
import * as Data from "effect/Data"
import { tryCall } from "./abort.ts"
import { printable } from "./names.ts"

/** The most characters of JSON for one field. Several such fields still fit in the longest string of an engine. */
const MAX_CHARACTERS = 50_000_000

/** The most levels of JSON in one field, so that writing it cannot overflow the stack. */
const MAX_DEPTH = 200

const TOO_LARGE = "[Too large for JSON]"

/** The errors whose `toJSON` is running. Meeting one of them again means that it contains itself. */
const beingSerialized = new WeakSet<object>()

/** How many times an error has been found to contain itself. */
let cyclesFound = 0

/**
 * Returns the value if JSON can represent it, or else a copy with a placeholder string for each part that it cannot.
 */
const serializable = (value: unknown): unknown => {
  const ancestors: Array<unknown> = []
  const cyclesBefore = cyclesFound
  let characters = 0
  let isChanged = false
  const placeholder = (text: string): string => {
    isChanged = true
    return text
  }
  function replace(this: unknown, key: string, part: unknown): unknown {
    characters += key.length + (typeof part === "string" ? part.length : 1) + 4
    if (characters > MAX_CHARACTERS) throw new RangeError(TOO_LARGE)
    if (typeof part === "bigint") return placeholder(String(part))
    if (typeof part !== "object" || part === null) return part
    while (ancestors.length > 0 && ancestors.at(-1) !== this) ancestors.pop()
    if (ancestors.includes(part)) return placeholder("[Circular]")
    if (ancestors.length === MAX_DEPTH) return placeholder(TOO_LARGE)
    ancestors.push(part)
    return part
  }
  const written = tryCall(() => {
    const text: string | undefined = JSON.stringify(value, replace)
    if (text !== undefined && text.length > MAX_CHARACTERS) return TOO_LARGE
    return isChanged || cyclesFound > cyclesBefore ? (JSON.parse(text) as unknown) : value
  })
  // A getter or a `toJSON` of the user's may throw as well.
  return Result.getOrElse(written, () => (characters > MAX_CHARACTERS ? TOO_LARGE : "[Unreadable]"))
}

/**
 * Like `Data.TaggedError`, but `JSON.stringify` never throws, and `String` and the stack begin with the tag even where
 * a field `name` hides `Error.name`. Loggers print that field, so its control characters are escaped.
 */
export const TaggedError = <Tag extends string>(tag: Tag): ReturnType<typeof Data.TaggedError<Tag>> => {
  class Base extends Data.TaggedError<string>(tag)<{ readonly message: string }> {
    constructor({ name, ...fields }: { readonly name?: string; readonly message: string }) {
      super(fields)
      if (name === undefined) return
      // V8 writes the stack when it is first read, under the name that the error has then.
      Reflect.get(this, "stack")
      this.name = printable(String(name))
    }

    override toString(): string {
      return `${tag}: ${this.message}`
    }

    override toJSON(): unknown {
      if (beingSerialized.has(this)) {
        cyclesFound++
        return "[Circular]"
      }
      beingSerialized.add(this)
      try {
        return Object.fromEntries(
          Object.entries(super.toJSON() as object).map(([key, value]) => [key, serializable(value)])
        )
      } finally {
        beingSerialized.delete(this)
      }
    }
  }
  return Base as unknown as ReturnType<typeof Data.TaggedError<Tag>>
}
