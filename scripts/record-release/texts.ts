// Formulas that show each part of the syntax. The release must accept them all.
import type { OptionsName, SchemaName } from "../../test/released/languages.ts"

/** A Schema, options, and texts that are separated by " ¦ " or by an indented new line. */
export const TEXTS: ReadonlyArray<readonly [SchemaName, OptionsName, string]> = [
  [
    "order",
    "infix",
    `price ¦ cost ¦ points ¦ member ¦ customer.age ¦ [price] * {qty} + \`cost\` ¦ [customer.age] + 1 ¦ 42
    =price * qty ¦  price*qty  ¦ price # net\n+ 1 ¦ price × qty − cost ÷ 4 ¦ qty² + √price ¦ |cost - price| ¦ （price + 1） * 2
    2 qty ¦ 2qty + 3(price + 1) ¦ 2pi * price ¦ 2e ¦ 2e3 * qty ¦ -qty^2 ¦ 2^qty^2 ¦ price ** 2 ¦ qty! ¦ sin(30°) ¦ sin qty
    points % 7 ¦ 7 mod qty ¦ price / qty ¦ ln(qty) ¦ sqrt(cost) ¦ [price + 1] * 2 ¦ price * member ¦ member + true
    0 < qty < 5 ¦ qty = 3 ¦ qty <> 3 ¦ qty ≥ 3 ¦ qty > 1 == true ¦ member == false ¦ not member ¦ !member ¦ not qty * 2
    member && qty > 0 || price > 5 ¦ member AND NOT qty ¦ qty > 0 and price / qty > 1 ¦ qty ? 1 : member ? 2 : 3
    IF(member, price, cost) ¦ AND(member, qty, price) ¦ ROUND(price / 3, 2) ¦ PI() * qty ¦ max(price, cost, 3) ¦ sum(price, qty)
    average(price, qty, 1) ¦ clamp(price, 1, 10) ¦ roundup(price / 7, 1) ¦ mround(price, 0.05) ¦ pmt(0.01, 12, price) ¦ log(8, 2)
    tip ¦ rebate ¦ bonus ¦ tip ?? 0 ¦ tip??1 ¦ rebate ?? -1 ¦ rebate ?? +1 ¦ bonus ?? price ¦ price ?? 0 ¦ gift ?? false ¦ tip ?? pi
    tip ?? rebate ¦ tip ?? rebate ?? bonus ?? 7 ¦ tip ?? -rebate ?? 1 ¦ (tip ?? 0) + 1 ¦ 1 + tip ?? 5 ¦ 2 * tip ?? 5 ¦ -tip ?? 5
    2 ^ tip ?? 3 ¦ price > tip ?? 5 ¦ not gift ?? true ¦ price / tip ?? 2 ¦ 2 tip ?? 4 ¦ rebate + tip ?? 1 ¦ tip ?? (price / qty)
    tip ?? max(price, 2) ¦ max(tip ?? 0, rebate ?? 1) ¦ member ? tip ?? 1 : rebate ?? 2 ¦ [tip] ?? 3 ¦ customer.address.floor ?? 0
    customer.address.floor ¦ member ? tip : 0 ¦ iferror(tip, 9) ¦ iferror(price / qty, -1) ¦ iferror(tip / qty, rebate)
    iferror(iferror(ln(qty), tip), 0) ¦ let t = price * qty; t + t / 10 ¦ let a = tip ?? 0; let b = a + 1; a * b
    let g = tier == "gold"; g ? 1 : 2 ¦ let unused = tip; 1 ¦ LET t = qty; t^2 ¦ let where = qty; where + 1 ¦ let date = 2; date * qty
    let in = 2; in * qty ¦ let null = 1; qty == null ¦ let count = qty; count + 1 ¦ let all = qty; let any = 2; all * any
    tier == "gold" ¦ tier = 'gold' ¦ tier != “basic” ¦ tier <> "silver" ¦ tier ≠ "gold" ¦ "gold" == tier ¦ "a" == "a" ¦ =tier = "gold"
    note == "" ¦ note == "say ""hi""" ¦ note == 'it''s' ¦ note != "# ?? )" ¦ note == customer.name ¦ coupon == "SALE" ¦ coupon != "SALE"
    (coupon ?? "none") == "none" ¦ "SALE" != (coupon ?? "") ¦ (coupon ?? "Ann") == customer.name ¦ customer.address.country == "AT"
    price * (tier == "gold" ? 0.9 : 1) ¦ (tier == "gold") * 5 ¦ not tier == "gold" ¦ tier == "gold" or tier == "silver" and member
    if(tier == "gold", 1, 2) ¦ iferror(coupon == "SALE", 5) ¦ member ? tier == "gold" : note == "" ¦ [tier] == "gold"`
  ],
  [
    "order",
    "percent",
    `price * 15% ¦ 100 + 10% ¦ price * (1 - 2.5%) ¦ tip ?? 10% ¦ price * (rebate ?? 5%) ¦ mod(points, 7) ¦ qty% ¦ (qty + 1)%`
  ],
  [
    "order",
    "left",
    `price qty ¦ 1/2 qty ¦ price (qty + 1) ¦ (price)(qty) ¦ price / qty cost ¦ (tip ?? 1) price ¦ qty sqrt(price) ¦ qty pi`
  ],
  [
    "order",
    "tight",
    `price qty ¦ 1/2 qty ¦ 6/2(1 + qty) ¦ price / qty cost ¦ price (tier == "gold") ¦ customer.age qty^2`
  ],
  ["order", "off", `2 * qty ¦ price * (tip ?? 1)`],
  [
    "order",
    "comma",
    `price * 1,5 ¦ price * 1.5 ¦ max(price; 2,5) ¦ tip ?? 0,5 ¦ round(rebate ?? 1,25; 1) ¦ if(tier == "gold"; 0,9; 1)
    let t = 1,5; t * qty ¦ iferror(price / qty; 0,1)`
  ],
  ["order", "log10", `log(100 * qty) ¦ log(8, 2) ¦ ln(price)`],
  ["order", "share", `(price + 1) * (price + 1) ¦ (tip ?? 0) + (tip ?? 0)`],
  [
    "order",
    "functions",
    `margin(price, cost) ¦ margin(qty, 1) ¦ MARGIN(price, tip ?? 0) ¦ iferror(margin(qty, 1), 0) ¦ twice(price)
    tip ?? margin(price, 1) ¦ double(qty) ¦ opaque(price) ¦ year(qty) ¦ length(price, qty) ¦ switch(qty, 1, 2) ¦ any(qty)`
  ],
  [
    "order",
    "spreadsheet",
    `=price*qty ¦ price*qty ¦ =-qty^2 ¦ =2^qty^2 ¦ =price*15% ¦ =qty% ¦ =[price]+{qty} ¦ =customer.age>=18 ¦ =qty<>3
    =IF(member,price,cost) ¦ =if(qty>1,5) ¦ =IF(tier="gold",0.9,1)*price ¦ =tier<>"basic" ¦ =AND(member,tier="gold") ¦ =OR(member,tip>1)
    =NOT(member) ¦ =member=TRUE ¦ =qty>0=TRUE ¦ =IFS(qty>5,1,qty>1,2) ¦ =CHOOSE(qty,10,20,30) ¦ =IFERROR(price/qty,0) ¦ =IFERROR(tip,9)
    =ISERROR(tip) ¦ =tip??0 ¦ =(tip ?? rebate ?? 1)*2 ¦ =2*tip??5 ¦ =rebate??5% ¦ =(coupon??"none")="none" ¦ =note="say ""hi"""
    =SUM(price,qty,) ¦ =AVERAGE(price,cost) ¦ =ROUND(price/3,2) ¦ =INT(cost) ¦ =MOD(points,qty) ¦ =LOG(100) ¦ =ATAN2(qty,price)
    =PI()*price ¦ =_xlfn.XOR(member,qty) ¦ =POWER(price,2) ¦ =ROUNDUP(price,1) ¦ =CEILING(price,0.5) ¦ =PMT(0.01,12,price)`
  ],
  ["order", "spreadsheetComma", `=price*1,5 ¦ =IF(tier="gold";0,9;1) ¦ =MAX(tip??0,5;1) ¦ =ROUND(price/3;2)`],
  [
    "order",
    "spreadsheetFunctions",
    `=margin(price,cost) ¦ =MARGIN(qty,tip??0) ¦ =IFERROR(margin(qty,1),0) ¦ =twice(qty)`
  ],
  [
    "lists",
    "infix",
    `sum(xs) ¦ average(xs) ¦ min(xs) ¦ max(xs) ¦ count(xs) ¦ SUM( xs ) ¦ Count(lines) ¦ sum([xs]) ¦ sum(decimals)
    max(decimals) ¦ sum(flags) ¦ count(tags) ¦ sum(lines.amount) ¦ average(lines.amount) ¦ count(lines.kind) ¦ sum(lines.parts.weight)
    count(lines.parts) ¦ sum(grid) ¦ count(grid) ¦ sum(extras) ¦ count(extras) ¦ sum(extras) ?? -1 ¦ count(extras) ?? -1
    sum(extras ?? 1) ¦ sum(xs) ?? 7 ¦ average(xs) ?? 0 ¦ min(xs) ?? max(extras) ?? n ¦ 1 + max(lines.amount) ?? 5 ¦ sum(gaps) ¦ max(gaps)
    count(gaps) ¦ count(gaps ?? 0) ¦ sum(gaps ?? 0) ¦ min(gaps ?? -1.5) ¦ average(gaps ?? 0) ¦ sum(lines.rebate) ¦ count(lines.rebate)
    sum(lines.rebate ?? 0.50) ¦ iferror(sum(gaps), -1) ¦ iferror(average(xs), 0) ¦ sum(xs) / count(xs) ¦ max(max(xs), n) ¦ 2 sum(xs)
    sum(sum(xs), n) ¦ count(xs) > 0 ? min(xs) : 0 ¦ let s = sum(lines.amount); s > 1 ? s * 0.9 : s ¦ sum(\`lines.amount\`)`
  ],
  ["lists", "comma", `sum(gaps ?? 0,5) ¦ max(sum(xs); 1,5) ¦ average(xs) ?? 0,5`],
  ["lists", "left", `n sum(xs) ¦ sum(xs) count(lines)`],
  [
    "lists",
    "spreadsheet",
    `=SUM(xs) ¦ =AVERAGE(lines.amount) ¦ =MIN(xs) ¦ =max(decimals) ¦ =COUNT(lines) ¦ =SUM(gaps) ¦ =SUM(gaps??0)
    =AVERAGE(xs)??0 ¦ =IFERROR(MAX(xs),n) ¦ =SUM(SUM(xs),n)*10% ¦ =IF(COUNT(xs)>0,SUM(xs)/COUNT(xs),0)`
  ],
  [
    "names",
    "infix",
    `e ¦ 2e ¦ 2 e + 1 ¦ e^2 ¦ 2e3 + e ¦ exp(1) * e ¦ pi * 2 ¦ in ¦ 2 in ¦ in + where ¦ not in ¦ where > 1 ? in : date
    date + 1 ¦ length * 2 ¦ null ¦ in == null ¦ today - year ¦ any + all ¦ switch ?? 1 ¦ count + count(values) ¦ max(max, 3) ¦ sum + sum(values)
    max(values) - max ¦ sum(items.where) ¦ sum(items.in) ¦ max(items.unit price) ¦ \`and\` + \`let\` ¦ \`and\` and in
    net price ¦ net price - net ¦ [net price] * {net} ¦ \`net price\` ¦ net\u00a0price ¦ 2 net price ¦ price in euro + in ¦ a-b ¦ a - b
    a-b-a ¦ größe ¦ gro\u0308ße ¦ 価格 * 2 ¦ $total ¦ 2024 + 1 ¦ A1 + 1 ¦ Net - net ¦ \`sum(values)\` + sum(values) ¦ vat % * 2
    contains == "x" ¦ ship to == "New York" ¦ (ship to ?? "") != contains ¦ constructor ?? 0 ¦ true + 1`
  ],
  ["names", "left", `in where ¦ e pi ¦ net net price ¦ a in (b) ¦ length (a) ¦ date (a + 1) ¦ a where b`],
  [
    "names",
    "spreadsheet",
    `=e*pi ¦ =PI()*pi ¦ =in+where ¦ =date+length ¦ =net price*2 ¦ =[net price]-net ¦ =Net-net ¦ =A1*2 ¦ =a-b ¦ =$total
    =and+let ¦ =größe+価格 ¦ =MAX(max,3) ¦ =SUM(items.unit price) ¦ =IF(ship to="New York",1,2) ¦ =switch??1 ¦ =vat %*2`
  ],
  [
    "shapes",
    "infix",
    `shape._tag == "Disc" ? pi * shape.r^2 : shape.w * shape.h ¦ shape.r ¦ shape.r ?? shape.w ¦ size == "L" ¦ level * 2
    point.x + point.y ¦ chain.value ¦ chain.next.value ?? 0 ¦ (mode ?? "air") == "sea" ¦ mode == "air"`
  ],
  ["shapes", "spreadsheet", `=IF(shape._tag="Disc",shape.r,shape.w) ¦ =shape.r??0 ¦ =point.x*level ¦ =size<>"S"`]
]
