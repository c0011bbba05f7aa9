import { fc } from "@fast-check/vitest"
import { Algebra, Calculus, Expr, Functions, Infix } from "effect-expr"
import { describe, expect, test } from "vitest"
import { type Claim, prove } from "../../src/internal/algebra/prove/prove.ts"
import { hasZeroDerivativeIn, isContinuousIn } from "../../src/internal/algebra/prove/derivatives.ts"
import { Budget } from "../../src/internal/core/budget.ts"
import { defaultLimits } from "../../src/internal/core/limits.ts"
import { expectSameValues, filled, functions, pointsAmong, trueValue } from "../support/exact-values.ts"
import { nest, ok, reaches, x } from "../support/helpers.ts"
import { DEPTH, runs, sized } from "../support/size.ts"

const parse = (text: string) => Infix.parseUnsafe(text, { functions })
const sidesOf = (text: string) => text.split(" ~ ").map(parse)
const verdictOn = (text: string, options?: Algebra.EquivalenceOptions) => {
  const [a, b] = sidesOf(text)
  return Algebra.equivalent(a, b, { functions, ...options })
}

/** The proof alone, since a counterexample that is found first would hide a false one. */
const proves = (a: Expr.Expr, b: Expr.Expr, integer: Array<string> = [], claim?: Claim) => {
  const given = { functions, integer: new Set(integer), positive: new Set<string>() }
  const budget = new Budget(defaultLimits)
  return budget.attempt(300_000, () => prove(a, b, given, budget, claim)) === true
}

test.each([
  "10^11 ~ 10^11 + 1",
  "200! ~ 201!",
  "x ~ x * (1 + 1/10^30)",
  "(n+1)! ~ n n!",
  "binomial(n,k) ~ binomial(n,n-k)"
])("%s are Different", (text) => expect(verdictOn(text)._tag).toBe("Different"))

test.each([
  "(n+1)! ~ (n+1) n!",
  "(n+20)!/n! ~ (n+20) (n+19)!/n!",
  "gamma(n+1) ~ n!",
  "binomial(n,k) ~ n!/(k! (n-k)!)",
  "binomial(n,2) ~ n(n-1)/2",
  "floor(x+1) ~ floor(x) + 1",
  "ln(x + sqrt(x^2+1)) ~ -ln(sqrt(x^2+1) - x)",
  "sqrt(2+sqrt(3)) ~ (sqrt(6) + sqrt(2))/2",
  "sqrt(5+sqrt(5)) sqrt(5+2sqrt(5)) ~ (5+3sqrt(5))/sqrt(2)",
  "sqrt(6+2sqrt(2)+2sqrt(3)+2sqrt(6)) ~ 1 + sqrt(2) + sqrt(3)",
  "sqrt(x + 2sqrt(x-1)) ~ 1 + sqrt(x-1)"
])("%s are Equal", (text) => expect(verdictOn(text)._tag).toBe("Equal"))

test.each([
  "ln(abs((x-sqrt(2))/(x+sqrt(2))))/(2sqrt(2)) ~ 1/(x^2-2)",
  "(ln(abs(x-cbrt(2))) - ln(x^2+cbrt(2)x+cbrt(4))/2 - sqrt(3)atan((cbrt(4)x+1)/sqrt(3)))/(3*2^(2/3)) ~ 1/(x^3-2)",
  "asin((2x-1)/sqrt(5)) ~ 1/sqrt(1+x-x^2)",
  "ln(abs(2sqrt(3)sqrt(3x^2+x-1)+6x+1))/sqrt(3) ~ 1/sqrt(3x^2+x-1)",
  "atan(x sqrt(sqrt(2)-1)) sqrt(sqrt(2)-1) ~ 1/(x^2+1+sqrt(2))",
  "(x+sqrt(x^2+c))^p ~ p (x+sqrt(x^2+c))^p/sqrt(x^2+c)"
])("the derivative in %s is proved", (text) => {
  const [integral, slope] = sidesOf(text)
  expect(Algebra.equivalent(ok(Calculus.derivative(integral, "x")), slope)._tag).toBe("Equal")
})

test("an identity that calls its own function is used once", () => {
  const identity = ([a]: ReadonlyArray<Expr.Expr>) => Expr.call("even", [Expr.call("abs", [a])])
  const own = Functions.extendUnsafe(Functions.standard, [{ name: "even", arity: 1, identity }])
  const [a, b] = [x, Expr.neg(x)].map((arg) => Expr.call("even", [arg]))
  expect(Algebra.equivalent(a, b, { functions: own })._tag).toBe("Equal")
})

test.each([
  "sqrt(x + 2sqrt(x-1)) ~ 1 - sqrt(x-1)",
  "sqrt(x - 2sqrt(x-1)) ~ sqrt(x-1) - 1",
  "sqrt(x - 2sqrt(x-1)) ~ 1 - sqrt(x-1)",
  "sqrt(3 - 2sqrt(2)) ~ 1 - sqrt(2)",
  "sign(x - sqrt(x^2+1)) ~ sign(x)",
  "abs(x - sqrt(x^2+1)) ~ x - sqrt(x^2+1)",
  "abs(x - sqrt(x^2-1)) ~ sqrt(x^2-1) - x",
  "(x - sqrt(x+2) == 0) ~ 0",
  "cos(n pi) ~ 1",
  "(-1)^(n(n+1)/2) ~ (-1)^n",
  "n > 0 ~ n >= 2",
  "(n+1)! * (n == -1) ~ 0"
])("%s has no proof, even for a whole n", (text) => {
  const [a, b] = sidesOf(text)
  expect(proves(a, b, ["n"])).toBe(false)
})

test("no proof about nested roots is false", () => {
  const pairs = filled(
    [
      "sqrt(A^2 + B^2*D + 2A*B*sqrt(D)) ~ [abs|abs|-|](A [+|+|-] B*sqrt(D))",
      "sqrt(abs(A + B*sqrt(D))) * sqrt(abs(A - B*sqrt(D))) ~ sqrt([abs|abs|](A^2 [-|-|+] B^2*D))",
      "sqrt(A + sqrt(D)) [+|-] sqrt(A - sqrt(D)) ~ sqrt(2A [+|-] 2sqrt(A^2 - D))",
      "ln(abs(A + sqrt(D))) [+|+|-] ln(abs(A - sqrt(D))) ~ ln(abs(A^2 - D))",
      "sign(A + B*sqrt(A^2 + D)) ~ [sign(B)|sign(A)|1]",
      "(A + sqrt(D) == 0) ~ [0|A^2 == D|A^2 == D and A <= 0|A^2 == D and A < 0]"
    ],
    { A: "1|2|3|-2|x|x-1|-x", B: "1|-1|2|1/2|x", D: "2|3|5|x|x^2|x+2|x^2-1|2x-1" }
  )
  reaches(
    0.1,
    fc.tuple(pairs, pointsAmong("x", [0, 1, -1, 2, -2, 3, 5, 0.5, 0.75], sized(3, 12))),
    ([text, points]) => {
      const [a, b] = sidesOf(text)
      return proves(a, b) && expectSameValues(a, b, points)
    },
    runs(40, 400)
  )
})

describe("integer", () => {
  const integer = ["n", "k"]

  test.each([
    "sin(n pi) ~ 0",
    "cos(n pi) ~ (-1)^n",
    "sin((2n+1) pi/2) ~ (-1)^n",
    "tan(x + n pi) ~ tan(x)",
    "(-1)^(n+k) ~ (-1)^(n-k)",
    "floor(n/2) + ceil(n/2) ~ n",
    "mod(n^3 - n, 6) ~ 0",
    "round(n) ~ n",
    "n > k ~ n >= k + 1",
    "2n == 1 ~ 0"
  ])("%s are Equal only for whole numbers", (text) => {
    const [a, b] = sidesOf(text)
    expect(verdictOn(text, { integer })._tag).toBe("Equal")
    expect(proves(a, b)).toBe(false)
  })

  test("a positive whole number is at least 1", () => {
    expect(verdictOn("abs(n - 1) ~ n - 1", { integer, positive: ["n"] })._tag).toBe("Equal")
    expect(verdictOn("abs(floor(n/2) - 1) ~ floor(n/2) - 1", { integer, positive: ["n"] })).toMatchObject({
      point: { n: 1 }
    })
  })

  test.each(["floor(n/2) ~ n/2", "sin(n pi/2) ~ 0", "n > 2.5 ~ n > 3.5", "3n == k ~ 0", "n x ~ floor(n x)"])(
    "%s differ at a whole point",
    (text) => {
      const verdict = verdictOn(text, { integer })
      if (verdict._tag !== "Different") throw new Error(verdict._tag)
      expect(integer.filter((name) => !Number.isInteger(verdict.point[name] ?? 0))).toEqual([])
      expect(sidesOf(text).map((side) => trueValue(side, verdict.point))).toEqual([verdict.left, verdict.right])
    }
  )

  test("no proof is false", () => {
    const pairs = filled(
      [
        "[sin|cos](pi*U[|/2|/3] + [0|0|pi/2|x]) ~ [0|1|(-1)^U|(-1)^n|cos(pi*V)|sin(x)|(-1)^U*sin(x)]",
        "([-1|-2|x])^(U[||/2]) ~ [(-1)^V|(-1)^n|1|(-1)^U*2^U|abs(x)^U]",
        "floor(U/[1|2|3]) + [ceil(U/2)|floor((U+1)/2)|0|floor(-U/2)] ~ [U|0|U - 1|U/2]",
        "mod(U*V, [2|3]) ~ [0|mod(U, 2)|mod(U, 2)*mod(V, 2)|mod(n, 2)]",
        "U [>|>=|==] V[|+1/2] ~ [U >= V + 1|U > V - 1|0|U > V]",
        "(U+[1|2])! ~ [(U+1)|(U+1)*(U+2)|abs(U+1)|U]*U!",
        "binomial(U, [0|1|2]) ~ [1|U|U*(U-1)/2|abs(U)|(U > 0)]"
      ],
      { U: "n|2n|n+1|n+k|n^2|2n+1|-n|n*k", V: "n|k|n+1|n-k|2k|0" }
    )
    reaches(
      0.03,
      fc.tuple(pairs, pointsAmong("n k x", [0, 1, -1, 2, -2, 3, -3, 4], sized(4, 20))),
      ([text, points]) => {
        const [a, b] = sidesOf(text)
        return proves(a, b, integer) && expectSameValues(a, b, points)
      },
      runs(120, 600)
    )
  })
})

describe("upToConstant", () => {
  const options = { upToConstant: "x" }

  test.each([
    "x^2 + C ~ x^2",
    "ln(abs(x)) ~ ln(x)",
    "ln(2x) ~ ln(x)",
    "tan(x)^2 ~ sec(x)^2",
    "atan(x) ~ -atan(1/x)",
    "abs(x)/x ~ 0",
    "atan(x) ~ atan((x+a)/(1-a x))",
    "asin(2x-1) ~ 2asin(sqrt(x))",
    "asinh(x/2) ~ ln(x + sqrt(x^2+4))",
    "atan(exp(x)) ~ atan(sinh(x))/2",
    "floor(x + 1) ~ floor(x)",
    "x abs(x) ~ (x < 0 ? 1 - x^2 : 1 + x^2)"
  ])("%s are Equal", (text) => expect(verdictOn(text, options)._tag).toBe("Equal"))

  test.each([
    "x^2 ~ x^2 + x/1000",
    "floor(x) ~ 0",
    "sign(x) ~ 0",
    "atan(x) ~ -acot(x)",
    "asin(sin(x)) ~ x",
    "max(x, 1000) ~ 0",
    "a x ~ x",
    "x abs(x) ~ (x < 0 ? -x^2 : 1 + x^2)"
  ])("%s are apart by two amounts", (text) => {
    const verdict = verdictOn(text, options)
    if (verdict._tag !== "Different" || verdict.second === undefined) throw new Error(verdict._tag)
    const { point, second } = verdict
    expect({ ...second.point, x: point.x }).toEqual(point)
    const [a, b] = sidesOf(text)
    const [here, there] = [point, second.point].map((each) => trueValue(Expr.sub(a, b), each))
    expect([typeof here, typeof there]).toEqual(["number", "number"])
    expect([there, 0]).not.toContain(here)
  })

  test.each(["0^x ~ 0", "(x^2 == 2) ~ 0", "sqrt(abs(x + 1e6) + x + 1e6) - sqrt(2abs(x + 1e6)) ~ 0", "(x+1)! ~ 0"])(
    "%s have the same slope almost everywhere, and are not Equal",
    (text) => expect(verdictOn(text, { ...options, limits: { work: 300_000 } })._tag).not.toBe("Equal")
  )

  test("one constant has to serve for all values of a whole variable", () => {
    const whole = { integer: ["n"], upToConstant: "n" }
    expect(verdictOn("floor(n/2) ~ n - ceil(n/2) + 3", whole)._tag).toBe("Equal")
    expect(verdictOn("abs(2n-1)/(2n-1) ~ 0", whole)._tag).toBe("Different")
  })

  test("a deep formula does not overflow the stack", () => {
    const deep = nest(sized(4000, DEPTH), (inner) => Expr.call("atan", [inner]))
    expect(Algebra.equivalent(deep, x, { ...options, limits: Expr.strictLimits })._tag).not.toBe("Equal")
  })

  test("no proof by slopes is false", () => {
    const differences = filled(
      [
        "atan(U) [+|-] [atan(1/U)|asin(U/sqrt(1+U^2))|atan(2U/(1-U^2))/2|acos(1/sqrt(1+U^2))]",
        "asin(U) [+|-] [acos(U)|asin(sqrt(1-U^2))|atan(U/sqrt(1-U^2))|asin(2U^2-1)/2]",
        "[atan(tan(U))|asin(sin(U))|2atan(sin(U)/(1+cos(U)))|ln(exp(U))|cbrt(U^3)|sqrt(U^2)] - U",
        "[abs(U)/U|sqrt(abs(U)-U) + max(U, 0)|sqrt(a*U)/sqrt(U)|ln(abs(U)) - ln(U^2)/2|U^a/abs(U)^a|asin(a*U/U)]"
      ],
      { U: "x|2x-1|x^2|a*x|x+a|abs(x)|max(x, 0)|sin(x)|exp(x)|sqrt(x)|1/x" }
    )
    const points = pointsAmong("x a", [0, 1, -1, 2, -2, 0.5, -0.25, 0.75], sized(2, 10))
    reaches(
      0.1,
      fc.tuple(differences, points),
      ([text, all]) => {
        const difference = parse(text)
        if (
          !isContinuousIn(difference, "x", new Set()) ||
          !proves(difference, Expr.num(0), [], hasZeroDerivativeIn("x"))
        )
          return false
        // To round a value that is exactly 0 would take a proof.
        const lifted = Expr.add(difference, Expr.div(1, 7))
        const compared = all.filter((point) => {
          const [here, near] = [0, 2 ** -10].map((step) => trueValue(lifted, { ...point, x: point.x + step }))
          if (typeof here !== "number" || typeof near !== "number") return false
          expect(near, `${text} at ${JSON.stringify(point)}`).toBe(here)
          return true
        })
        return compared.length > 0
      },
      runs(40, 400)
    )
  })
})

test.each([
  ["3x == 1", true],
  ["1 < x and x < 2", true],
  ["not x", true],
  ["x > 0 ? y > 0 : 0", true],
  ["x > 0 ? 1 : 0", false],
  ["x > 0 ? y > 0 : y", false],
  ["(x > 0) * 1", false],
  ["1", false],
  ["max(x, 1)", false]
])("whether %s is a condition: %s", (text, is) => expect(Expr.isCondition(parse(text))).toBe(is))
