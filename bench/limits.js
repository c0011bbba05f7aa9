// The costliest formulas that bench/search.js has found under the strict limits, and some that stress the default ones.
import { Algebra, Infix } from "../dist/index.js"
import { CALLS, options, textOf } from "./hostile.js"
import { measure, report } from "./harness.js"

const WORST = [
  { start: "e", pattern: "(v#+9999999999971)", joint: "/", count: 60, finish: "(@/1e-999)" },
  { start: "e", pattern: "((0.5-7^1100)*((2)^5-(440!)^40))", joint: "/", count: 60, finish: "(@/1e-999)" },
  { start: "x", pattern: "(((440!+z)/pi)*(1.05-(#*@)))", joint: "/", count: 1000, finish: "(@/1e-999)" },
  { start: "(3^2000+pi)", pattern: "exp(((#)^300+v#))", joint: "/", count: 1000, finish: "ceil((x+@))" },
  { start: "(3^2000+pi)", pattern: "v#", joint: "/", count: 1000, finish: "@" },
  { start: "1", pattern: "#", joint: "*", count: 1000, finish: "@" },
  { start: "1", pattern: "((3^2000)^-2-@)", joint: "+", count: 1000, finish: "@" }
]

const RUNAWAYS = [
  ["simplify", Algebra.simplify, "p*(1+0.05/365)^(365*30) + q*(1+0.04/365)^(365*30)", 10],
  ["fold", Algebra.foldConstants, "3^200000/7^110000", 1000],
  ["expand", Algebra.expand, "(x+1)^100000", 5000],
  ["expand", Algebra.expand, "(x+1)^20000", 5000]
]

const millis = (job) => measure({ job }, { millis: 1, rounds: 3 }).job

export const run = () => {
  const exprs = WORST.map((recipe) => Infix.parseUnsafe(textOf(recipe), options))
  const before = process.resourceUsage().maxRSS
  for (const [name, call] of Object.entries(CALLS)) {
    report(`strict limits, ms: ${name}`, Math.max(...exprs.map((expr) => millis(() => call(expr)))), { atMost: 100 })
  }
  const grown = (process.resourceUsage().maxRSS - before) / 1000
  report("strict limits, MB that the process grew by in all", grown, { atMost: 100 })
  for (const [name, operation, text, atMost] of RUNAWAYS) {
    const time = millis(() => operation(Infix.parseUnsafe(text)))
    report(`default limits, ms: ${String(name)} ${text.slice(0, 23)}`, time, { atMost })
  }
}
