// Business rules over 1,000 different records, beside rule engines. Of these, only ZEN has decimals.
import { evaluateExpressionSync } from "@gorules/zen-engine"
import { parse as parseCel } from "@marcbachmann/cel-js"
import { Schema } from "effect"
import { compileExpression } from "filtrex"
import { Formula } from "../dist/index.js"
import { race, sink } from "./harness.js"

const Line = { price: Schema.Number, qty: Schema.Int }
const Order = Schema.Struct({
  ...Line,
  tier: Schema.Literals(["basic", "gold"]),
  lines: Schema.Array(Schema.Struct(Line))
})

const line = (i) => ({ price: ((i * 7919) % 20_000) / 100, qty: 1 + (i % 9) })
const order = (i) => ({
  ...line(i),
  tier: i % 3 === 0 ? "gold" : "basic",
  lines: Array.from({ length: 10 }, (_, j) => line(10 * i + j))
})

// The records come from JSON, as they do in an application.
const orders = JSON.parse(JSON.stringify(Array.from({ length: 1000 }, (_, i) => order(i))))

const RULES = [
  {
    returns: Schema.BigDecimal,
    ours: 'price * qty * (tier == "gold" ? 0.9 : 1)',
    filtrex: 'price * qty * (if tier == "gold" then 0.9 else 1)',
    cel: 'price * qty * (tier == "gold" ? 0.9 : 1.0)',
    atLeast: 1.2
  },
  {
    returns: Schema.Boolean,
    ours: 'price * qty > 500 and tier == "gold"',
    filtrex: 'price * qty > 500 and tier == "gold"',
    cel: 'price * qty > 500.0 && tier == "gold"',
    atLeast: 1.5
  },
  {
    returns: Schema.BigDecimal,
    ours: "sum(lines.price * lines.qty)",
    // It has no sum, so it only makes the list of products.
    cel: "lines.map(line, line.price * line.qty)",
    zen: "sum(map(lines, #.price * #.qty))",
    atLeast: 3
  }
]

const overOrders = (evaluate) => () => {
  for (const record of orders) sink.value = evaluate(record)
}

/** Compiles as under a Content-Security-Policy that forbids generating code. */
const withoutGeneratedCode = (compile) => {
  const original = globalThis.Function
  globalThis.Function = undefined
  const compiled = compile()
  globalThis.Function = original
  return compiled
}

export const run = () => {
  for (const { atLeast, cel, filtrex, ours, returns, zen = ours } of RULES) {
    const rule = Formula.language(Order, { returns }).parseUnsafe(ours)
    const peers = {
      ...(filtrex && { filtrex: overOrders(compileExpression(filtrex)) }),
      "cel-js": overOrders(parseCel(cel))
    }
    const per = orders.length
    console.log(`  ${ours}`)
    race("  compiled", { ours: overOrders(Formula.compile(rule)), ...peers }, { atLeast, per })
    race(
      "  compiled to closures",
      { ours: overOrders(withoutGeneratedCode(() => Formula.compile(rule))), ...peers },
      { per }
    )
    const evaluated = {
      ours: overOrders((record) => Formula.evaluate(rule, record)),
      ZEN: overOrders((record) => evaluateExpressionSync(zen, record))
    }
    race("  evaluated", evaluated, { per })
  }
}
