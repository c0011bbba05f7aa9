/** Short phrases that are valid LaTeX for one thing, and are mostly typed to mean another. `print` writes none of them. */
import { clip } from "../../core/names.ts"
import { ambiguous } from "../../parser/error.ts"
import type { Problem, Token } from "../../parser/index.ts"
import { type MutableToken, invalidToken } from "../../parser/token.ts"
import { matchAt } from "../parsing/scanner.ts"
import { unitProblem } from "./unsupported.ts"

/**
 * A pattern that starts at a token, and its problem. If it has a group, that is a letter, and listing the letter as a
 * variable allows the phrase.
 */
type Phrase = readonly [pattern: RegExp, problem: (written: string, letter: string) => Problem]

const ARC: Phrase = [
  /(?:(a)rc(?![A-Za-z])|\\(?:text|mathrm|operatorname)\s*\{arc\})(?=(?:\s|\\[,;!])*\\?(?:sin|cos|tan|cot|sec|csc))/y,
  (written) =>
    ambiguous(written, ["the start of a name such as \\arcsin", "a factor"], "Write the name as one command.")
]

const TIMES: Phrase = [
  /(?<=(?<![_^])\d ?)([xX])(?= ?\d[\d.]*(?![\d.A-Za-z]))/y,
  (x) => ambiguous(x, ["\\times", `\\cdot ${x} \\cdot`])
]

const CHOICES: Phrase = [
  /(?<=(?<![_^])\d)([CP])(?=\d)/y,
  (sign) =>
    ambiguous(sign, ["a count of choices", `\\cdot ${sign} \\cdot`], "Write \\binom{n}{k}, factorials or \\cdot.")
]

/** The phrases by their first token: a letter, or else its kind. */
const PHRASES: Readonly<Record<string, ReadonlyArray<Phrase> | undefined>> = {
  x: [TIMES],
  X: [TIMES],
  C: [CHOICES],
  P: [CHOICES],
  a: [ARC],
  word: [ARC],
  function: [
    ARC,
    [
      /log(?:2|10)(?=\s*[A-Za-z])/y,
      (written) => ambiguous(written, [`\\log_{${written.slice(3)}}`, `\\log(${written.slice(3)} …)`])
    ]
  ],
  "^": [
    [
      /(?<=([A-Za-df-z]))\^\{\((?:\d{1,2}|[a-z])\)\}/y,
      (written) => ambiguous(written, ["a derivative or an index", "a power"], "For a power, leave out the brackets.")
    ],
    [/(?<=\d)\^(o)(?![A-Za-z])/y, (written) => ambiguous(written, ["^\\circ", "^{o}"])]
  ],
  degree: [
    [
      /(?:\^\s*(?:\\circ|\{\s*\\circ\s*\})|°|\\degree)(?:\s|\\[,; ])*([CFK])(?![A-Za-z_])/y,
      (_, scale) => unitProblem("°", `°${scale}`)
    ]
  ],
  percent: [[/\\%(?=\s*\d)|(?<=[A-Za-z] ?)\\%(?= ?[A-Za-z])/y, (sign) => ambiguous(sign, ["\\bmod", "\\% \\cdot"])]]
}

/** The error for the phrase that starts at a token, if one does. */
export const lookalikeAt = (
  text: string,
  { kind, start, text: name }: Token,
  variables: ReadonlySet<string> | undefined
): MutableToken | undefined => {
  for (const [pattern, problem] of PHRASES[kind === "letter" ? name : kind] ?? []) {
    const match = matchAt(pattern, text, start)
    if (match !== null && variables?.has(match[1]) !== true)
      return invalidToken(start, start + match[0].length, problem(clip(match[0]), match[1]))
  }
  return undefined
}
