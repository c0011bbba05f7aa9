/** Escaping for the MathML and SVG printers. */
import { printable } from "../core/names.ts"

/** Text that stays text in XML and HTML, in content and in attributes. */
export const escapeXml = (text: string): string =>
  printable(text).replace(/[<>&"']/g, (character) => `&#${character.charCodeAt(0)};`)
