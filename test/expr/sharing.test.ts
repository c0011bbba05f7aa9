import { it } from "@fast-check/vitest"
import { Dag, Expr } from "effect-expr"
import { expect } from "vitest"
import { reuse } from "../../src/internal/expr/sharing.ts"
import { polynomial } from "../support/arbitraries.ts"
import { parse } from "../support/helpers.ts"
import { runs } from "../support/size.ts"

it.prop([polynomial, polynomial], runs(50))("reuse takes from the input every subtree that it has", (a, b) => {
  const input = parse(String(a))
  const output = Expr.sub(parse(String(b)), parse(String(a)))
  const reused = reuse(input, output)
  expect(reused).toEqual(output)
  const originals = Dag.nodes(input)
  const texts = new Set(originals.map(String))
  expect(Dag.nodes(reused).filter((node) => texts.has(String(node)) && !originals.includes(node))).toEqual([])
})
