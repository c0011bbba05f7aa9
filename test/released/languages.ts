// The Schemas, records and options that stored samples refer to by name. Add new entries, and never change one.
import { BigDecimal, Option, Schema } from "effect"
import type * as EffectExpr from "effect-expr"

/** Today's library, or that of a release. */
export type Library = typeof EffectExpr

const decimal = BigDecimal.fromStringUnsafe

const withRecords = <A extends object>(schema: Schema.Schema<A>, records: ReadonlyArray<NoInfer<A>>) => ({
  schema: schema as Schema.Schema<object>,
  records: records as ReadonlyArray<object>
})

const order = withRecords(
  Schema.Struct({
    price: Schema.Number,
    qty: Schema.Int,
    cost: Schema.BigDecimal,
    points: Schema.BigInt,
    member: Schema.Boolean,
    tier: Schema.Literals(["basic", "silver", "gold"]),
    note: Schema.String,
    coupon: Schema.optional(Schema.String),
    tip: Schema.optional(Schema.Number),
    gift: Schema.optionalKey(Schema.Boolean),
    rebate: Schema.NullOr(Schema.Number),
    bonus: Schema.Option(Schema.Number),
    customer: Schema.Struct({
      name: Schema.String,
      age: Schema.Number,
      address: Schema.optional(Schema.Struct({ country: Schema.String, floor: Schema.NullOr(Schema.Number) }))
    })
  }),
  [
    {
      price: 19.99,
      qty: 3,
      cost: decimal("12.345"),
      points: 120n,
      member: true,
      tier: "gold",
      note: 'say "hi"',
      coupon: "SALE",
      tip: 1.5,
      gift: true,
      rebate: 0.1,
      bonus: Option.some(4),
      customer: { name: "Ann", age: 41, address: { country: "AT", floor: 2 } }
    },
    {
      price: 0.1,
      qty: 0,
      cost: decimal("-2.5"),
      points: 0n,
      member: false,
      tier: "basic",
      note: "",
      rebate: null,
      bonus: Option.none(),
      customer: { name: "", age: 17 }
    },
    {
      price: 250,
      qty: 7,
      cost: decimal("100"),
      points: 9007199254740993n,
      member: true,
      tier: "silver",
      note: "it's",
      coupon: "sale",
      tip: 0,
      gift: false,
      rebate: null,
      bonus: Option.some(-1),
      customer: { name: "Bo", age: 18, address: { country: "DE", floor: null } }
    }
  ]
)

const numbers = Schema.Array(Schema.Number)

const lists = withRecords(
  Schema.Struct({
    n: Schema.Number,
    xs: numbers,
    decimals: Schema.Array(Schema.BigDecimal),
    flags: Schema.Array(Schema.Boolean),
    tags: Schema.Array(Schema.String),
    grid: Schema.Array(numbers),
    extras: Schema.optional(numbers),
    gaps: Schema.Array(Schema.NullOr(Schema.Number)),
    lines: Schema.Array(
      Schema.Struct({
        amount: Schema.Number,
        kind: Schema.Literals(["book", "food"]),
        rebate: Schema.optional(Schema.Number),
        parts: Schema.Array(Schema.Struct({ weight: Schema.Number }))
      })
    )
  }),
  [
    {
      n: 2,
      xs: [0.1, 0.2, 4],
      decimals: [decimal("1.10"), decimal("-0.005")],
      flags: [true, false, true],
      tags: ["a", "b"],
      grid: [[1, 2], [3]],
      extras: [5, 6],
      gaps: [1, 2],
      lines: [
        { amount: 9.5, kind: "book", rebate: 1, parts: [{ weight: 1 }, { weight: 2.5 }] },
        { amount: 0.3, kind: "food", rebate: 0, parts: [{ weight: 4 }] }
      ]
    },
    { n: 0, xs: [], decimals: [], flags: [], tags: [], grid: [], gaps: [], lines: [] },
    {
      n: -1.5,
      xs: [-7],
      decimals: [decimal("1e20"), decimal("1")],
      flags: [false],
      tags: [""],
      grid: [[]],
      extras: [],
      gaps: [10, 20, null],
      lines: [
        { amount: -2, kind: "food", parts: [] },
        { amount: 8, kind: "food", rebate: 3, parts: [] }
      ]
    }
  ]
)

/** Names that are also constants, functions or keywords, that may become such, or that are not one word. */
const ODD_NAMES = [
  "e; pi; true; and; let; in; where; date; length; null; today; year; any; all; count; max; sum; sum(values)",
  "net; Net; net price; price in euro; a; b; a-b; größe; 価格; $total; 2024; A1; vat %"
].flatMap((line) => line.split("; "))

const oddFields = <A>(valueAt: (index: number) => A) =>
  Object.fromEntries(ODD_NAMES.map((name, i) => [name, valueAt(i)]))

const names = withRecords<object>(
  Schema.Struct({
    ...oddFields(() => Schema.Number),
    switch: Schema.optional(Schema.Number),
    constructor: Schema.optional(Schema.Number),
    contains: Schema.String,
    "ship to": Schema.NullOr(Schema.String),
    values: numbers,
    items: Schema.Array(Schema.Struct({ in: Schema.Number, where: Schema.Number, "unit price": Schema.Number }))
  }),
  [
    {
      ...oddFields((i) => i + 2),
      switch: 5,
      constructor: 8,
      contains: "x",
      "ship to": "New York",
      values: [1, 2],
      items: [
        { in: 1, where: 2, "unit price": 3.5 },
        { in: 4, where: 5, "unit price": 6 }
      ]
    },
    { ...oddFields((i) => (6 - i) / 4), contains: "", "ship to": null, values: [], items: [] }
  ]
)

class Point extends Schema.Class<Point>("Point")({ x: Schema.Number, y: Schema.Number }) {}

interface Chain {
  readonly value: number
  readonly next: Chain | null
}
const Chain: Schema.Codec<Chain> = Schema.Struct({
  value: Schema.Number,
  next: Schema.NullOr(Schema.suspend(() => Chain))
})

const shapes = withRecords(
  Schema.Struct({
    shape: Schema.Union([
      Schema.TaggedStruct("Disc", { r: Schema.Number }),
      Schema.TaggedStruct("Box", { w: Schema.Number, h: Schema.Number })
    ]),
    size: Schema.Enum({ Small: "S", Large: "L" }),
    level: Schema.Literals([1, 2, 3]),
    mode: Schema.NullOr(Schema.Literals(["air", "sea"])),
    point: Point,
    chain: Chain
  }),
  [
    {
      shape: { _tag: "Disc", r: 2 },
      size: "L",
      level: 3,
      mode: "sea",
      point: new Point({ x: 0.1, y: 0.2 }),
      chain: { value: 1, next: { value: 2, next: null } }
    },
    {
      shape: { _tag: "Box", w: 3, h: 1.5 },
      size: "S",
      level: 1,
      mode: null,
      point: new Point({ x: -1, y: 0 }),
      chain: { value: 5, next: null }
    }
  ]
)

export const SCHEMAS = { order, lists, names, shapes }
export type SchemaName = keyof typeof SCHEMAS

/** Some have names that the language may take for functions of its own. */
const userFunctions = ({ Expr, Functions }: Library) =>
  Functions.extendUnsafe(Functions.standard, [
    { name: "margin", arity: 2, body: ([price, cost]) => Expr.div(Expr.sub(price, cost), price) },
    { name: "twice", spellings: ["double"], arity: 1, body: ([x]) => Expr.mul(2, x) },
    { name: "opaque", arity: 1, evaluate: (x) => x + 1 },
    { name: "year", arity: 1, body: ([x]) => Expr.mul(x, 12) },
    { name: "length", arity: 2, body: ([x, y]) => Expr.add(x, y) },
    { name: "switch", arity: 3, body: ([x, y, z]) => Expr.add(Expr.mul(x, y), z) },
    { name: "any", arity: 1, body: ([x]) => Expr.add(x, 100) }
  ])

const OPTIONS = {
  infix: () => ({}),
  percent: () => ({ percent: true }),
  left: () => ({ implicitProducts: "left" }),
  tight: () => ({ implicitProducts: "tight" }),
  off: () => ({ implicitProducts: "off" }),
  comma: () => ({ decimalComma: true }),
  log10: () => ({ logBase: 10 }),
  share: () => ({ share: true }),
  letters: () => ({ names: "letters" }),
  listed: () => ({ names: "listed", variables: ["net price", "tax.rate", "qty"] }),
  functions: (library) => ({ functions: userFunctions(library) }),
  spreadsheet: () => ({ notation: "spreadsheet" }),
  spreadsheetComma: () => ({ notation: "spreadsheet", decimalComma: true }),
  spreadsheetFunctions: (library) => ({ notation: "spreadsheet", functions: userFunctions(library) })
} satisfies Record<string, (library: Library) => EffectExpr.Model.Options>
export type OptionsName = keyof typeof OPTIONS

export const optionsOf = (library: Library, name: OptionsName): EffectExpr.Model.Options => OPTIONS[name](library)

export const languageOf = (
  library: Library,
  schema: SchemaName,
  options: OptionsName
): EffectExpr.Formula.Language<object> => library.Formula.language(SCHEMAS[schema].schema, optionsOf(library, options))
