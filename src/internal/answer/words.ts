/** Answers that are words: a choice, a yes or no, an infinity, a ratio or a time of day. */
import { withoutTextCommands } from "./markup.ts"
import { type Grade, right, unknown, type Word, wrong } from "./model.ts"

/** Words that would otherwise be read as products of letters. */
const SHORT_WORD = /^(?:yes|no|odd|dne|none|true|false|even|[+-]?\s*∞)$/i
const RATIO_OR_TIME = /^\d+(?:\s*:\s*\d+)+(?:\s*[ap]\.?m\.?)?$/i

const SYNONYMS: Readonly<Record<string, string>> = { "does not exist": "dne", "+∞": "∞" }

/** Whether one word of such a group will do for another is for the teacher to say. */
const NEAR_SYNONYMS: ReadonlyArray<RegExp> = [
  /^(?:yes|y|true|t)$/,
  /^(?:no|n|false|f)$/,
  /^(?:dne|undefined|none|no|impossible)$/,
  /^(?:∞|infinite)$/
]

/** Whether a text is a word even without `\text`, whatever the key is. */
export const isAlwaysWord = (text: string): boolean => SHORT_WORD.test(text) || RATIO_OR_TIME.test(text)

/** A text as a word, in one spelling. */
export const word = (text: string): Word => {
  const plain = withoutTextCommands(text)
    .toLowerCase()
    .replace(/[.!]$|^(?:an?|the) (?=\p{L}{4})/gu, "")
    .replace(/^\(\s*(\w+)\s*\)$|^(\w)\)$/, "$1$2")
    .replace(/\s*([:∞])\s*/g, "$1")
    .replace(/(?<=\d) ?([ap])\.?m$/, " $1m")
  return { _tag: "Word", text: Object.hasOwn(SYNONYMS, plain) ? SYNONYMS[plain] : plain }
}

/** Whether a word may spell out an answer of another kind, as "five" and "no real roots" do. */
export const maySpellOut = ({ text }: Word): boolean => !/^(?:yes|no|true|false|-?∞|.)$/.test(text)

/** Whether two texts are the same ratio in other numbers, which may also be two times of day. */
const areProportional = (a: string, b: string): boolean => {
  if (!/^[\d:]+$/.test(a + b)) return false
  const [x, y] = [a, b].map((text) => text.split(":").map(BigInt))
  return x.length === y.length && ![...x, ...y].includes(0n) && x.every((part, i) => part * y[0] === y[i] * x[0])
}

/** Two different words are wrong, but a phrase may say the same in other words. */
export const gradeWords = ({ text: key }: Word, { text: response }: Word): Grade => {
  if (key === response) return right()
  const [a, b] = [key, response].map((text) => text.replace(/ [ap]m$/, ""))
  const mayMeanTheSame =
    (a === b ? a === key || b === response : (a + b).includes(" ") || areProportional(a, b)) ||
    NEAR_SYNONYMS.some((group) => group.test(key) && group.test(response))
  return mayMeanTheSame ? unknown() : wrong("value", "That is not the right answer.")
}
