/** What the packs share. */
import type { Expr } from "../../expr/model.ts"
import { add, apply, zero } from "../../expr/node.ts"
import type { InternalDefinition } from "../bounded.ts"
import { type Definition, frozenCopy } from "../definition.ts"
import { sqrt } from "../family.ts"

/** Rows by name, as a list. They are made inside a function, so that a bundler can drop the whole call. */
export const pack = (
  rows: () => Readonly<Record<string, Omit<InternalDefinition, "name">>>
): ReadonlyArray<Definition> => Object.freeze(Object.entries(rows()).map(([name, row]) => frozenCopy({ name, ...row })))

/** `value` where a condition holds, and a `DomainError` elsewhere. The value comes first, so the error has its arguments. */
export const provided = (condition: Expr, value: Expr): Expr => add(value, apply("if", condition, zero, sqrt(-1)))
