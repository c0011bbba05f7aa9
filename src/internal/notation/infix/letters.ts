const LETTER = /^.\p{M}*(?:_.*|[\d₀-₉]*)/u

/** The start of a word that `names: "letters"` leaves in one piece: a letter, with any subscript. */
export const firstLetter = (word: string): string => LETTER.exec(word)?.[0] ?? word
