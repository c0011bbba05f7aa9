// What passes between the page and its workers. All of it survives `postMessage`, which an `Expr` would not.
import type { Tree } from "effect-expr"

/** The part of the x-axis that the plot shows. */
export interface Domain {
  readonly left: number
  readonly right: number
}

/** The part of the plane that the plot shows. */
export interface View extends Domain {
  readonly low: number
  readonly high: number
}

/** The state of the page. */
export interface Question {
  /** The DAG form of the formula. */
  readonly formula: unknown
  readonly variable: string
  /** The value of the variable, as it was typed. */
  readonly at: string
  /** The values of the other variables. */
  readonly parameters: ReadonlyMap<string, number>
  readonly notation: string
  readonly sharesParts: boolean
  readonly showsSlope: boolean
  /** What is left open here, the plot chooses to fit the formula. */
  readonly view: View | Domain | undefined
}

/** Each task fills the element with that id. Those that tend to be slow come last. */
export const TASKS = [
  "plot",
  "written",
  "diagram",
  "simplified",
  "derivative",
  "digits",
  "factored",
  "solutions",
  "antiderivative"
] as const

export type Task = (typeof TASKS)[number]

/** Text, a remark in text, or markup. Markup holds only numbers and what the library has escaped. */
export type Part = string | { readonly note: string } | { readonly markup: string }

export interface Answer {
  /** The parts of each line. */
  readonly lines: ReadonlyArray<ReadonlyArray<Part>>
  /** A place in the formula to underline. */
  readonly fault?: { readonly message: string; readonly path: Tree.Path }
  /** What a plot shows. */
  readonly view?: View
}
