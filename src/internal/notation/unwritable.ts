/** Why a formula cannot be written for a spreadsheet, a database or another language. */
import { clip } from "../core/names.ts"
import { TaggedError } from "../core/tagged-error.ts"

/** The target cannot spell a name, or would take it for another. */
export class InvalidName
  extends /* @__PURE__ */ TaggedError("InvalidName")<{
    /** The name, exactly: that of a variable, a column, a table, a result or the function. */
    readonly variable: string
    readonly message: string
  }>
{
  constructor(variable: string, target: string, why: string) {
    super({ variable, message: `The name "${clip(variable)}" cannot be used in ${target}: ${why}` })
  }
}

/** A function is not standard, has no body, and was given no text. */
export class UnsupportedFunction
  extends /* @__PURE__ */ TaggedError("UnsupportedFunction")<{
    /** The function's name, exactly. */
    readonly callee: string
    readonly message: string
  }>
{
  constructor(callee: string, target: string, why: string) {
    super({ callee, message: `The function "${clip(callee)}" cannot be written in ${target}: ${why}` })
  }
}
