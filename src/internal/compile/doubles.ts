/** What the operations of a tape mean in doubles: for folding constants, and for the back ends that run in-process. */
import { guarded, type Numeric } from "../functions/definition.ts"
import * as double from "../number/float/double.ts"
import type { Operation, Operator } from "./tape.ts"

/** Normalises an input or a result: NaN unless it is finite, and never −0. */
export const finite = (value: number): number => (Number.isFinite(value) ? value + 0 : NaN)

const OPERATORS: Readonly<Record<Operator, Numeric>> = {
  Neg: (a) => -a,
  Add: (a, b) => a + b,
  Sub: (a, b) => a - b,
  Mul: (a, b) => a * b,
  Div: double.divide,
  Pow: double.power
}

/** The function that an operation applies to its operands. */
export const evaluatorOf = (operation: Operation): Numeric => {
  switch (operation._tag) {
    case "Operator":
      return OPERATORS[operation.operator]
    case "Standard":
      return operation.definition.evaluate
    case "Foreign":
      return guarded(operation.definition.evaluate)
  }
}
