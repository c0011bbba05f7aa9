/** Why an expression cannot be written as a formula. */
import { clip } from "../../expr/names.ts"
import { TaggedError } from "../../expr/tagged-error.ts"

/** A variable is no cell and no defined name, or a spreadsheet would take it for another. */
export class InvalidName
  extends /* @__PURE__ */ TaggedError("InvalidName")<{
    /** The variable's name, exactly. */
    readonly variable: string
    readonly message: string
  }>
{
  constructor(variable: string, why: string) {
    super({ variable, message: `The variable "${clip(variable)}" cannot stand in a spreadsheet: ${why}` })
  }
}

/** A call is neither standard nor to a function with a body. */
export class UnsupportedFunction
  extends /* @__PURE__ */ TaggedError("UnsupportedFunction")<{
    /** The function's name, exactly. */
    readonly callee: string
    readonly message: string
  }>
{
  constructor(callee: string, why: string) {
    super({ callee, message: `The function "${clip(callee)}" cannot be written as a spreadsheet formula: ${why}` })
  }
}
