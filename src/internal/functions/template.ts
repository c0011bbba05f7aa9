/** The body of a row, written out once over stand-ins for its arguments. */
import * as Result from "effect/Result"
import { tryCall } from "../core/abort.ts"
import type { Schedule } from "../expr/header.ts"
import type { Expr } from "../expr/model.ts"
import { call, frozen, lift, variable } from "../expr/node.ts"
import { schedule } from "../expr/traversal.ts"
import type { BodyContext, Definition } from "./definition.ts"

/** The start of each name that is made up here. No function table or body has a use for it. */
const MARK = "\0"

const HAS_VALUE = `${MARK}hasValue`

const CONTEXT: BodyContext = /* @__PURE__ */ Object.freeze({ hasValue: (expr: Expr) => call(HAS_VALUE, [expr]) })

/** Templates for more arguments than this are not kept, since users' formulas choose how many there are. */
const MAX_CACHED_ARITY = 16

const templates = new WeakMap<Definition, Array<Schedule | undefined>>()

/** The position of the argument that a node of a template stands for, if it is a stand-in. */
export const positionOf = (node: Expr): number | undefined =>
  node._tag === "Var" && node.name.startsWith(MARK) ? Number(node.name.slice(1)) : undefined

/** Whether a node of a template asks if its one operand has a value. */
export const isHasValueCall = (node: Expr): boolean => node._tag === "Call" && node.name === HAS_VALUE

/** Stand-ins for so many arguments. */
export const placeholders = (count: number): Array<Expr> => Array.from({ length: count }, (_, i) => variable(MARK + i))

/** The body for so many arguments, unless there is none or it throws. */
export const templateOf = (definition: Definition, count: number): Schedule | undefined => {
  const known = templates.get(definition) ?? []
  const { body } = definition
  if (known[count] !== undefined || body === undefined) return known[count]
  const template = Result.getOrUndefined(
    tryCall(() => schedule(frozen(lift(body.call(definition, placeholders(count), CONTEXT)))))
  )
  if (template !== undefined && count <= MAX_CACHED_ARITY)
    templates.set(definition, Object.assign(known, { [count]: template }))
  return template
}
