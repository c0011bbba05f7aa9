import { fc } from "@fast-check/vitest"
import { Result, Schema } from "effect"
import { Formula, Sql } from "effect-expr"
import { beforeAll, describe, expect, test } from "vitest"
import { Order, order, ruleOf, type Type } from "../support/shop.ts"
import { compare } from "./shop/compare.ts"
import { DIALECTS, type Shop, shopIn } from "./shop/engines.ts"

const orders = fc.sample(order, { numRuns: 40, unbiased: true })

const EXACT: ReadonlyArray<readonly [Type, string]> = [
  ["number", 'price * qty * (tier == "gold" ? 0.9 : 1)'],
  ["number", "round(price * qty * (1 + rate), 2)"],
  ["number", "round(price / 3 * 3 * rate, 2)"],
  ["number", "floor(price * 100)"],
  ["number", "iferror(tip, 0) + iferror(price / qty * qty > 1 ? 1 : 2, 3)"],
  ["number", "let net = sum(lines.price * lines.qty); round(net * (net > 50 ? 0.95 : 1), 2)"],
  ["number", "sum(round(lines.price * lines.qty / qty, 2))"],
  ["number", "round(sum(lines.price / sum(lines.qty)), 4)"],
  ["number", "round(max(lines.price / qty) ?? 0, 3)"],
  ["number", "count(lines where lines.price > average(lines.price))"],
  ["number", "sum(lines.qty where 1 > 2) + (max(lines.price where 1 > 2) ?? price)"],
  ["number", "round(price * (1 + rate)^3, 2)"],
  ["number", "round(npv(0.1, price, tip ?? 0), 2)"],
  ["condition", 'tip > 1 or tier in ("gold", "silver")'],
  ["condition", "not (tip > 1 and price / qty > 2)"],
  ["condition", "placed >= addDays(today(), -60)"],
  ["text", 'switch(tier, "gold", "A", "silver", "B", concat("C:", coupon ?? name))'],
  ["date", "addMonths(placed, 1)"]
]

describe.each(DIALECTS)("%s", (dialect) => {
  let shop: Shop
  beforeAll(async () => {
    shop = await shopIn(dialect)
    await shop.load(orders)
  }, 120_000)

  const expectSame = async (...args: Parameters<typeof compare> extends [unknown, ...infer Rest] ? Rest : never) => {
    const { values, ...outcome } = await compare(shop, ...args)
    expect(outcome).toEqual({ differences: [], isRefused: false, isTooNarrow: false })
    expect(values).toBeGreaterThan(0)
  }

  test.each(EXACT)("%s %s", (type, text) => expectSame(ruleOf(type, text), orders))

  test.each([
    '=IF(name="BOOK",ROUNDUP(price*rate,1),ROUNDDOWN(price/3,2))',
    "=CEILING(ABS(price),0.05)+INT(price)+MOD(qty,3)",
    "=IFERROR(ROUND(price/qty,2),0)+IF(AND(qty>1,tip>0),1,2)"
  ])("the spreadsheet formula %s", (text) => expectSame(ruleOf("number", text, { notation: "spreadsheet" }), orders))

  test("in version 1, a condition is a number, and a missing value fails a comparison", () =>
    expectSame(Formula.language(Order).parseUnsafe('price * (coupon == "a") + (qty and member)'), orders))

  test.each([
    "round(sqrt(abs(price)) * qty, 3)",
    "exp(rate) > 1.1 ? ln(price) : pi",
    "iferror(sum(ln(lines.qty)), -1)"
  ])("%s needs the option approximate", async (text) => {
    expect((await compare(shop, ruleOf("number", text), orders)).isRefused).toBe(true)
    await expectSame(ruleOf("number", text), orders, { approximate: true }, 1e-12)
  })

  test.each(["half-from-zero", "to-zero", "floor", "ceil", "half-even"] as const)(
    "an approximate value is rounded %s, or refused",
    async (rounding) => {
      const [rule, options] = [ruleOf("number", "pi * price"), { approximate: true, places: 2, rounding }]
      if (rounding === "half-even") expect((await compare(shop, rule, orders, options)).isRefused).toBe(true)
      else await expectSame(rule, orders, options, 1e-12)
    }
  )

  test.each(["round(price * (1 + rate / 12)^qty, 2)", "round(pmt(rate / 12, 360, price), 2)", "round(price^qty, 9)"])(
    "only Postgres has the long power in %s",
    async (text) => {
      if (dialect === "postgres") await expectSame(ruleOf("number", text), orders)
      else expect((await compare(shop, ruleOf("number", text), orders)).isRefused).toBe(true)
    }
  )

  test("a number that is too long for the engine is never a wrong one", async () => {
    const outcomes = []
    for (const price of [92_233_720_368.54, -9_999_999_999_999.99, 30_370_005]) {
      const large = [{ ...orders[0], price, qty: 2_000_000_000, rate: 999.999, tip: price }]
      await shop.load(large)
      for (const power of [1, 2, 3, 4, 6, 9]) {
        const product = `(price * qty)^${power} * rate`
        outcomes.push(await compare(shop, ruleOf("number", `round(${product} / 7, 2)`), large))
        outcomes.push(await compare(shop, ruleOf("number", `iferror(${product} + 0.01 - ${product}, 5)`), large))
        outcomes.push(
          await compare(shop, ruleOf("condition", `${product} + 0.01 > (tip * qty)^${power} * rate`), large)
        )
      }
    }
    await shop.load(orders)
    expect(outcomes.flatMap(({ differences }) => differences)).toEqual([])
    expect(outcomes.some(({ isTooNarrow }) => isTooNarrow)).toBe(dialect !== "postgres")
  })
})

test("a list of lists in two tables", async () => {
  const { ask } = await shopIn("postgres")
  await ask(`CREATE TEMP TABLE kits (id int); CREATE TEMP TABLE boxes (id int, kit int, n int); CREATE TEMP TABLE parts (id int, box int, kg numeric);
    INSERT INTO kits VALUES (1), (2); INSERT INTO boxes VALUES (7, 1, 2), (8, 1, 3); INSERT INTO parts VALUES (1, 7, 1.5), (2, 7, 1), (3, 8, 0.25)`)
  const Kit = Schema.Struct({
    boxes: Schema.Array(Schema.Struct({ n: Schema.Int, parts: Schema.Array(Schema.Struct({ kg: Schema.Number })) }))
  })
  const { parseUnsafe } = Formula.language(Kit)
  const sql = Sql.select(
    {
      total: parseUnsafe("sum(boxes.parts.kg * boxes.n)"),
      heaviest: parseUnsafe("max(sum(boxes.parts.kg) * boxes.n)")
    },
    {
      dialect: "postgres",
      from: { sql: "kits ORDER BY id" },
      lists: {
        boxes: { table: "boxes", on: { kit: "id" } },
        "boxes.parts": { table: "parts", on: { box: ["boxes", "id"] } }
      }
    }
  )
  expect(await ask(Result.getOrThrow(sql))).toEqual([
    ["5.75", "5.0"],
    ["0", null]
  ])
})

test.each([
  ["postgres", "CREATE TYPE part AS (kg numeric, pieces int)", "ARRAY[(1.5, 2), (0.25, 1)]::part[]"],
  ["duckdb", "CREATE TYPE part AS STRUCT(kg decimal(9, 2), pieces int)", "[(1.5, 2), (0.25, 1)]::part[]"]
] as const)("a list of structs in an array column of %s", async (dialect, createType, parts) => {
  const { ask } = await shopIn(dialect)
  await ask(createType)
  const Box = Schema.Struct({ parts: Schema.Array(Schema.Struct({ kg: Schema.Number, n: Schema.Int })) })
  const sql = Sql.select(
    { total: Formula.language(Box).parseUnsafe("sum(parts.kg * parts.n)") },
    {
      dialect,
      from: { sql: `(SELECT ${parts} AS parts) AS boxes` },
      lists: { parts: { column: "parts" } },
      columns: { "parts.n": "pieces" },
      scales: { "parts.kg": 2 }
    }
  )
  expect(Number((await ask(Result.getOrThrow(sql)))[0][0])).toBe(3.25)
})
