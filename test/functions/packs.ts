import { Evaluate, type Expr, Functions, Infix } from "effect-expr"

/** The option for the standard table with more rows. */
export const having = (rows: ReadonlyArray<Functions.Definition>) => ({
  functions: Functions.extendUnsafe(Functions.standard, rows)
})

export const withBodiesOnly = (rows: ReadonlyArray<Functions.Definition>) =>
  having(rows.map(({ arity, body, name }) => ({ name, arity, body })))

export const packs = having([...Functions.business, ...Functions.special])

export const read = (text: string, options = packs): Expr.Expr => Infix.parseUnsafe(text, options)

export const evaluate = (text: string, env: Evaluate.Env = {}, options = packs) =>
  Evaluate.toNumber(read(text, options), env, options)
