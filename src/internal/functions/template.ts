/** A template is the body of a function, built once with placeholder variables as its arguments. */
import * as Result from "effect/Result"
import { tryCall } from "../core/abort.ts"
import type { Schedule } from "../expr/header.ts"
import type { Expr } from "../expr/model.ts"
import { call, frozen, lift, variable } from "../expr/node.ts"
import { schedule } from "../expr/traversal.ts"
import type { BodyContext, Definition } from "./definition.ts"

/** The prefix of each name that is generated here, which no function table or body uses. */
const MARK = "\0"

const HAS_VALUE = `${MARK}hasValue`

const CONTEXT: BodyContext = /* @__PURE__ */ Object.freeze({ hasValue: (expr: Expr) => call(HAS_VALUE, [expr]) })

/** Templates for more arguments than this are not cached, since users' formulas choose how many there are. */
const MAX_CACHED_ARITY = 16

const templates = new WeakMap<Definition, Array<Schedule | undefined>>()

/** If a node of a template is a placeholder, the position of the argument that it stands for. */
export const positionOf = (node: Expr): number | undefined =>
  node._tag === "Var" && node.name.startsWith(MARK) ? Number(node.name.slice(1)) : undefined

/** Whether a node of a template is a use of `hasValue`, which tests if its operand is defined. */
export const isHasValueCall = (node: Expr): boolean => node._tag === "Call" && node.name === HAS_VALUE

/** Placeholder variables for `count` arguments. */
export const placeholders = (count: number): Array<Expr> => Array.from({ length: count }, (_, i) => variable(MARK + i))

/** The template for `count` arguments, or `undefined` if the function has no body or its body throws. */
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
