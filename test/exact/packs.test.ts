import { BigDecimal } from "effect"
import { Exact, Functions, Interval } from "effect-expr"
import { expect, test } from "vitest"
import { Enclosures, sign } from "../../src/internal/number/ball/enclosure.ts"
import * as Q from "../../src/internal/number/rational/fraction.ts"
import { erf, erfc, gamma, lgamma, series } from "../../src/internal/number/special/enclosures.ts"
import { failure, ok, parse } from "../support/helpers.ts"

const options = { functions: Functions.extendUnsafe(Functions.standard, [...Functions.business, ...Functions.special]) }
const exactly = (text: string, env: Exact.Env = {}) => Exact.toNumber(parse(text, options), env, options)

// The references are mpmath's, at 120 digits.
test.each([
  ["gamma(0.5)", "1.7724538509055160272981674833411451827975494561224"],
  ["gamma(-2.3)", "-1.4471073942559172638586077805493997968608039805507"],
  ["gamma(1000.1)", "8.0283200298572654102808295775015666714481036375273e+2564"],
  ["lgamma(1.0001)", "-0.000057713342220477623307843464457675636042739408004138"],
  ["lgamma(-7.5)", "-8.4045373714515975375937127297741638314775759867678"],
  ["digamma(1)", "-0.57721566490153286060651209008240243104215933593992"],
  ["digamma(-0.3)", "2.1133097796353987185847260887718753903551991457978"],
  ["polygamma(1, 0.25)", "17.197329154507110739271319119335224021506894401494"],
  ["polygamma(40, 300)", "-1.7921783723873389525931075264907960255474652500191e-53"],
  ["erf(1e-30)", "1.128379167095512573896158903121545171688101258658e-30"],
  ["erf(-2)", "-0.99532226501895273416206925636725292861089179704006"],
  ["erf(pi)", "0.99999112385363235839473162078120294471238208151288"],
  ["erfc(5)", "0.0000000000015374597944280348501883434853833788901180503147234"],
  ["erfc(11)", "1.4408661379436946803398097028560827539643952309736e-54"],
  ["erfc(30)", "2.5646562037561116000333972775014471465488897227786e-393"],
  ["2 - erfc(-14)", "3.0372298477503116651151728067833284479118966693434e-87"],
  ["normcdf(1, 3, 0.5)", "0.000031671241833119921253770756722151298443833375480277"],
  ["pmt(0.005, 360.5, 1000)", "-5.992533591291717999847221241497964282095948872123"]
])("%s to 50 digits", (text, expected) => {
  const value = ok(Exact.toDecimal(parse(text, options), {}, { ...options, digits: 50 }))
  expect(BigDecimal.format(value)).toBe(BigDecimal.format(BigDecimal.fromStringUnsafe(expected)))
})

test.each([
  ["average(0.1, 0.2, 0.3) == 0.2", 1],
  ["roundup(0.1 + 0.2, 1)", 0.3],
  ["iferror(1 / (0.3 - 0.1 - 0.2), 7)", 7],
  ["iferror(tan(pi/2), 7)", 7],
  ["gcd(sqrt(6)^2, 4)", 2],
  ["binomial(100, 50) - 100! / 50!^2", 0],
  ["gamma(sqrt(5)^2)", 24],
  ["erf(1) + erf(-1)", 0]
])("%s is %d", (text, expected) => expect(ok(exactly(text))).toBe(expected))

test.each(["gamma(-3)", "digamma(0)", "lgamma(sin(pi))", "gcd(1.5, 2)", "polygamma(101, 1)", "clamp(1, 3, 2)"])(
  "%s has no value",
  (text) => expect(failure(exactly(text))._tag).toBe("DomainError")
)

test.each([
  "gamma(x)",
  "lgamma(x)",
  "digamma(x)",
  "erf(x)",
  "erfc(x)",
  "normcdf(x)",
  "roundup(x, 1)",
  "clamp(x, 0, 1)"
])("the range of %s holds its values, and little more", (text) => {
  for (const [low, high] of [
    [0.25, 4],
    [-1.875, -1.125],
    [3, 5]
  ]) {
    const range = ok(Interval.range(parse(text, options), { x: [low, high] }, options))
    const values = Array.from({ length: 9 }, (_, i) => ok(exactly(text, { x: low + ((high - low) * i) / 8 })))
    const [least, most] = [Math.min(...values), Math.max(...values)]
    expect([range.low <= least, range.high >= most, range.defined]).toEqual([true, true, "always"])
    expect(range.high - range.low).toBeLessThan(1.1 * (most - least) + 1e-9)
  }
})

test.each(Object.entries({ erf, erfc, gamma, lgamma }))("a coarse ball of %s holds a fine one", (_, enclose) => {
  const [coarse, fine] = [8, 400].map((bits) => new Enclosures(bits, 100, { spend: () => undefined }))
  const sides = Array.from({ length: 24 }, (_, i) => {
    const x = Q.make(BigInt(5 * i + 1), 15n)
    return sign(fine.sub(enclose(coarse, x), enclose(fine, x))) ?? 0
  })
  expect(sides.filter((side) => side !== 0)).toEqual([])
})

test("a series that is cut short holds its true sum, however much is left out", () => {
  const reals = new Enclosures(80, 100, { spend: () => undefined })
  // Euler's series of (-1)^k k! / 10^k diverges, and stands for 10 e^10 E1(10). The digits are mpmath's.
  let term = Q.ONE
  const sum = series(reals, term, (k) => (term = Q.mul(term, Q.make(BigInt(-k), 10n))))
  const sides = [Q.decimal(915633339397880818760698157664n, 30), Q.decimal(91n, 2), Q.decimal(92n, 2)].map((x) =>
    sign(reals.sub(sum, x))
  )
  expect(sides).toEqual([undefined, 1, -1])
})

test("a range across a pole of gamma", () => {
  const range = ok(Interval.range(parse("gamma(x)", options), { x: [-0.5, 0.5] }, options))
  expect(range).toEqual({ low: -Infinity, high: Infinity, defined: "maybe", continuous: false })
})
