import { fc, it } from "@fast-check/vitest"
import { Exact } from "effect-expr"
import { expect } from "vitest"
import { round } from "../../src/internal/number/float/double.ts"
import { ok, parse } from "../support/helpers.ts"
import { nearTie } from "../support/ties.ts"

const rounded = parse("round(x, places)")

it.prop([
  fc.integer({ min: -30, max: 30 }).chain((places) => fc.record({ x: nearTie(places), places: fc.constant(places) }))
])("round gives the double nearest to the rounded decimal", (point) => {
  expect(round(point.x, point.places) + 0).toBe(ok(Exact.toNumber(rounded, point)))
})
