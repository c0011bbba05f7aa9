// Stored models, each with three sets of inputs.
import type { OptionsName } from "../../test/released/languages.ts"
import { type ModelSample, readModel } from "../../test/released/stored.ts"
import { old } from "./release.ts"

const MODELS: ReadonlyArray<readonly [OptionsName, Record<string, string>]> = [
  ["infix", { each: "total / people", total: "net * 1.19", net: "price * count" }],
  ["infix", { safe: "iferror(ratio, -1)", ratio: "a / b", root: "sqrt(a)", both: "iferror(root + ratio, 0)" }],
  ["infix", { third: "x / 3", whole: "3 third", same: "whole == x", root: "sqrt(2)", two: "root^2" }],
  ["infix", { area: "w h", rim: "2w + 2h", cost: "5 area + rim * (w + 1) # fenced", disc: "pi w²" }],
  [
    "infix",
    { fee: "let t = a + b; t > 5 ? t / 10 : 0", due: "=ROUND(fee, 2)", big: "0 < a < 5 and not b", rest: "a % 2" }
  ],
  ["infix", { "net price": "`list price` * 0.9", gross: "`net price` * 1.2", größe: "gross + 1" }],
  ["infix", { e: "x + 1", twice: "2 * e", pi: "3", round: "pi * x", max: "max(x, 1)", more: "max + 1" }],
  ["infix", { in: "where + 1", date: "length * in", null: "date - today", any: "null + all", switch: "2 any" }],
  [
    "infix",
    { pay: "-pmt(rate / 100, 12, loan)", up: "roundup(pay, 2)", mean: "average(pay, up)", all: "sum(pay, up, 1)" }
  ],
  ["infix", { guarded: "b == 0 ? 0 : ratio", ratio: "a / b", either: "b == 0 or ratio > 1" }],
  ["percent", { tax: "net * 19%", gross: "net + tax", odd: "net mod 2" }],
  ["left", { half: "1/2x", more: "half y / 2 x" }],
  ["tight", { half: "1/2x", more: "half y / 2 x" }],
  ["off", { area: "w * h", twice: "2 * area" }],
  ["comma", { fee: "max(1,5; x * 0,1)", total: "round(x + fee; 1)" }],
  ["log10", { level: "10 log(power)", bits: "log(8, 2) + level" }],
  ["letters", { y: "ax^2 + bx", z: "2ay" }],
  ["listed", { "gross price": "net price * (1 + [tax.rate])", total: "{gross price} * qty" }],
  [
    "functions",
    { share: "margin(price, cost)", safe: "iferror(share, 0)", more: "twice(safe) + year(cost)", none: "opaque(cost)" }
  ],
  ["spreadsheet", { B1: "=SUM(A1:A3)", B2: "=B1/A2", B3: "=IFERROR(B2,0)", C1: "=MAX($B$1,b3)*10%" }],
  ["spreadsheet", { Total: "=net*(1+VAT%)", Net: "=price*Qty", Each: "=ROUND(TOTAL/qty,2)" }],
  ["spreadsheet", { A1: "=-x^2", A2: "=2^x^2", A3: "=IF(A1<-1,A2)", A4: "AVERAGE(A1:A3)", A5: "=AND(x>0,A3)" }],
  ["spreadsheet", { "Sheet1!A1": "='Q1 sales'!B2*2", C1: "=Sheet1!A1+customer.age", C2: "=SUMPRODUCT(A1:A2,B1:B2)" }],
  ["spreadsheet", { date: "=in+where", length: "=date*e", flag: "=ISERROR(length/where)", pick: "=CHOOSE(in,1,2,3)" }],
  ["spreadsheetComma", { B1: "=A1*1,5", B2: "=IF(B1>2;ROUND(B1;1);0,5)" }],
  ["spreadsheetFunctions", { B1: "=MARGIN(A1,A2)", B2: "=IFERROR(B1,0)+twice(A2)" }]
]

/** Each row gives the inputs their values in turn. The last leaves an input out. */
const ROWS = [
  [3, 1.1, 4, "0.25"],
  [-2, 0, 7.5, 0],
  [0.1, undefined, true, 12]
]

export const models: ReadonlyArray<ModelSample> = MODELS.map(([options, stored]) => {
  const names = readModel(old, { options, stored, records: [] }).inputs
  const records = ROWS.map((row) =>
    Object.fromEntries(
      names.flatMap((name, i) => {
        const value = row[i % row.length]
        return value === undefined ? [] : [[name, value]]
      })
    )
  )
  return readModel(old, { options, stored, records })
})
