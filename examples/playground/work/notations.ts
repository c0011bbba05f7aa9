// The formula as text for other programs.
import { Result } from "effect"
import { Code, type Expr, Infix, Latex, Postfix, Prefix, Spreadsheet, Sql, Tree } from "effect-expr"
import { answer, type Failure } from "../answers.ts"
import { limits } from "../limits.ts"
import type { Answer, Question } from "../messages.ts"

type Printer = (formula: Expr.Expr, question: Question) => Result.Result<string, Failure>

const sql =
  (dialect: Sql.Dialect): Printer =>
  (formula) =>
    Sql.print(formula, { dialect, limits })

const code =
  (language: Code.Language): Printer =>
  (formula) =>
    Code.print(formula, Tree.variables(formula), { language, limits })

/** The keys are the values of the page's radio buttons. */
const printers: Record<string, Printer> = {
  infix: (formula, { sharesParts }) => Result.succeed(Infix.print(formula, { let: sharesParts, limits })),
  latex: (formula) => Latex.print(formula, { limits }),
  prefix: (formula) => Prefix.print(formula, { limits }),
  postfix: (formula) => Postfix.print(formula, { limits }),
  spreadsheet: (formula) => Spreadsheet.print(formula, { limits }),
  duckdb: sql("duckdb"),
  postgres: sql("postgres"),
  mysql: sql("mysql"),
  sqlite: sql("sqlite"),
  clickhouse: sql("clickhouse"),
  javascript: code("javascript"),
  python: code("python"),
  c: code("c"),
  glsl: code("glsl")
}

export const written = (formula: Expr.Expr, question: Question): Answer =>
  answer(printers[question.notation](formula, question), (text) => [[text]])
