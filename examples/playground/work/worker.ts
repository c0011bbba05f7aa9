// The entry of a worker: decodes the formula, and does the task that is asked for.
import { Schema } from "effect"
import { Diagram, type Expr, ExprSchema } from "effect-expr"
import { answer } from "../answers.ts"
import { serve } from "../background.ts"
import { limits } from "../limits.ts"
import type { Answer, Question, Task } from "../messages.ts"
import { antiderivative, derivative, digits, factored, simplified, solutions } from "./mathematics.ts"
import { written } from "./notations.ts"
import { plot } from "./plot/plot.ts"

const diagram = (formula: Expr.Expr, { sharesParts }: Question): Answer =>
  answer(Diagram.svg(formula, { dag: sharesParts, limits }), (markup) => [[{ markup }]])

const tasks: Record<Task, (formula: Expr.Expr, question: Question) => Answer> = {
  antiderivative,
  derivative,
  diagram,
  digits,
  factored,
  plot,
  simplified,
  solutions,
  written
}

const decode = Schema.decodeUnknownSync(ExprSchema.Dag)

serve((task: Task, question: Question) => tasks[task](decode(question.formula), question))
