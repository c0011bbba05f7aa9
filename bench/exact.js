import { Result } from "effect"
import { Exact, Infix } from "../dist/index.js"
import { duration, measure, race, raceOver, report } from "./harness.js"
import { formulas, mathjs } from "./peers.js"

/** mathjs on BigNumber, with the formula compiled and the plain numbers converted at each call, as ours are. */
const inBigNumbers = (precision) => {
  const big = mathjs.create(mathjs.all, { number: "BigNumber", precision })
  return ({ point, text }) => {
    const [compiled, entries] = [big.compile(text), Object.entries(point)]
    return () => compiled.evaluate(new Map(entries.map(([name, value]) => [name, big.bignumber(value)])))
  }
}

const ours =
  (options) =>
  ({ expr, point }) =>
  () =>
    Result.getOrThrow(Exact.toDecimal(expr, point, options))

export const run = () => {
  const text = "round(price*qty*(1-rate/100)*1.19+4.9, 2)"
  const pricing = { text, expr: Infix.parseUnsafe(text), point: { price: 19.99, qty: 3, rate: 7.5 } }
  race("a pricing rule", { ours: ours()(pricing), mathjs: inBigNumbers(34)(pricing) }, { atLeast: 3 })
  const growth = "round(price*(1+rate/1200)^36, 2)"
  const interest = { text: growth, expr: Infix.parseUnsafe(growth), point: { price: 19.99, rate: 7.5 } }
  race("compound interest", { ours: ours()(interest), mathjs: inBigNumbers(34)(interest) }, { atLeast: 2 })
  raceOver(
    "physics at 40 digits",
    formulas("physics"),
    { ours: ours({ digits: 40 }), mathjs: inBigNumbers(40) },
    { atLeast: 1 }
  )

  const mixed = { expr: Infix.parseUnsafe("exp(x) + ln(x) + sin(x) + atan(x) + sqrt(x)"), point: { x: 1.7 } }
  const { few, many } = measure(
    { few: ours({ digits: 500 })(mixed), many: ours({ digits: 5000 })(mixed) },
    { rounds: 3 }
  )
  const detail = `${duration(few)}, ${duration(many)}`
  report("power of the digits in the time, from 500 to 5,000", Math.log10(many / few), { atMost: 2 }, detail)
}
