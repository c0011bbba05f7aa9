/**
 * Code templates: pieces of a target's syntax, with holes for operands. A user's name is always `verbatim`, so it is
 * never searched for holes.
 */

/** How tightly a template binds. An operand of lower precedence than its hole requires is put in brackets. */
export const Precedence = { Any: 0, Logic: 1, Comparison: 2, Sum: 3, Product: 4, Prefix: 5, Atom: 6 } as const

/** The place of an operand. */
export interface Hole {
  readonly position: number
  readonly precedence: number
  /** About how many entries a parser has on its stack here. */
  readonly depth: number
}

/** Text and holes in turn. An operand may have several holes, or none. */
export interface CodeTemplate {
  readonly pieces: ReadonlyArray<string | Hole>
  readonly holes: ReadonlyArray<Hole>
  readonly precedence: number
  /** The characters outside the holes. */
  readonly length: number
}

const count = (text: string, pattern: RegExp): number => text.match(pattern)?.length ?? 0

/** A template from pieces of text and the holes between them. */
export const makeTemplate = (parts: ReadonlyArray<string | Omit<Hole, "depth">>, precedence: number): CodeTemplate => {
  let [length, open] = [0, 0]
  const pieces = parts.map((part) => {
    if (typeof part !== "string") return { ...part, depth: length === 0 ? 1 : 2 + 4 * open }
    length += part.length
    open = Math.max(0, open + count(part, /[([]|\bCASE\b/g) - count(part, /[)\]]|\bEND\b/g))
    return part
  })
  return { pieces, holes: pieces.filter((piece) => typeof piece !== "string"), precedence, length }
}

/** A template without holes. */
export const verbatim = (text: string, precedence: number = Precedence.Atom): CodeTemplate => ({
  pieces: [text],
  holes: [],
  precedence,
  length: text.length
})

/** Parses a template. `$0` is the first operand, which needs the precedence in `precedences`; `#0` needs an atom. */
export const parseTemplate = (
  text: string,
  precedence: number = Precedence.Atom,
  precedences: ReadonlyArray<number> = []
): CodeTemplate =>
  makeTemplate(
    text.split(/([$#]\d+)/).map((part, i) => {
      if (i % 2 === 0) return part
      const position = Number(part.slice(1))
      return {
        position,
        precedence: part.startsWith("#") ? Precedence.Atom : (precedences[position] ?? Precedence.Any)
      }
    }),
    precedence
  )
