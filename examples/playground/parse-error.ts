import type { Parser } from "effect-expr"

/** A parse error in one line. Its own `message` repeats the text, which the pages already show. */
export const describeParseError = ({ description, suggestion }: Parser.ParseError): string =>
  suggestion === undefined ? `${description}.` : `${description}. ${suggestion}`
