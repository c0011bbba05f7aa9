/** Whether a function of angles has the same sign at all angles, by interval arithmetic. */
import { toSafeNumber } from "../../number/integer/integer.ts"
import { type Form, partsOf } from "../../form/form.ts"
import { interpret } from "../../evaluate/interpreter.ts"
import { Intervals } from "../../evaluate/interval/intervals.ts"
import { Semantics } from "../../evaluate/number-domain.ts"
import { schedule, variablesOf } from "../../expr/traversal.ts"
import { lcm } from "../../number/integer/gcd.ts"
import * as I from "../../number/interval/interval.ts"
import * as Sign from "../../number/interval/sign.ts"
import { bottomUp } from "../../form/walk.ts"
import { type SeriesContext } from "./context.ts"

/** A little more than 2π. */
const TURN = 6.3

/** The narrowest interval of an angle that is still bisected. */
const MIN_WIDTH = 0.02

const WORK_PER_NODE = 6

/** The number of full turns of an angle after which all its rational multiples in a form repeat. */
const turnsOf = (context: SeriesContext, root: Form): bigint =>
  bottomUp<bigint>(root, new Map(), partsOf, (form, parts) => {
    const multiples =
      form.kind === "Sum" ? form.terms.filter(([at]) => at.kind === "Leaf" && context.oscillates(at)) : []
    return [...parts, ...multiples.map(([, times]) => times.denominator)].reduce((a, b) => lcm(a, b), 1n)
  })

/** The sign that a form without parameters has at all angles, or else all signs. A single angle is bisected. */
export const signsAtAllAngles = (context: SeriesContext, form: Form): Sign.Signs => {
  const { budget, functions } = context.forms
  const plan = schedule(context.write(form))
  const names = variablesOf(plan)
  const intervals = new Intervals(functions)
  const over = (angles: I.Interval): I.Interval => {
    budget.spend(WORK_PER_NODE * plan.nodes.length)
    intervals.box = new Map(names.map((name) => [name, angles]))
    return interpret(plan, new Semantics(intervals, functions))
  }
  const signsIn = ({ high, isTotal, low }: I.Interval): Sign.Signs => (isTotal ? Sign.between(low, high) : Sign.ANY)

  const all = over(I.ALL)
  if (Sign.isCertain(signsIn(all))) return signsIn(all)
  if (names.length > 1 || !Number.isFinite(all.high - all.low)) return Sign.ANY
  const turns = toSafeNumber(turnsOf(context, form))
  if (turns === undefined) return Sign.ANY
  let signs = 0
  const work = [I.make(0, TURN * turns)]
  for (let interval = work.pop(); interval !== undefined; interval = work.pop()) {
    const { high, low } = interval
    const found = signsIn(over(interval))
    if (Sign.mayBeZero(found) && high - low > MIN_WIDTH) {
      work.push(I.make(low, (low + high) / 2), I.make((low + high) / 2, high))
      continue
    }
    signs = Sign.union(signs, found)
    if (Sign.mayBeZero(signs) || !Sign.isCertain(signs)) return Sign.ANY
  }
  return signs
}
