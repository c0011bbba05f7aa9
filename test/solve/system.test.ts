import { fc } from "@fast-check/vitest"
import { pipe, Result } from "effect"
import { Evaluate, Exact, Expr, Solve, Tree } from "effect-expr"
import { expect, test } from "vitest"
import { isClose, ok, parse, reaches, valueAt } from "../support/helpers.ts"
import { runs, sampled, sized } from "../support/size.ts"

const equationsIn = (text: string) => text.split("; ").map((part) => parse(part))

const solve = (text: string): string =>
  Result.match(Solve.system(equationsIn(text), text.includes("z") ? ["x", "y", "z"] : ["x", "y"]), {
    onSuccess: (solutions) => solutions.map((solution) => `(${Object.values(solution).join(", ")})`).join(" "),
    onFailure: ({ _tag }) => _tag
  })

test.each(
  Object.entries({
    "x + y = 3; x - y = 1": "(2, 1)",
    "x + y = 1; x + y = 2": "",
    "x + y = 1; 2x + 2y = 2": "(1 - y, y)",
    "y + z = 5; 2x - y + z = 3; x + 2y - z = 2": "(1, 2, 3)",
    "x + y + z = 1; x + y - z = 0": "(1 / 2 - y, y, 1 / 2)",
    "x + y = 3; x - y = 1; 2x + y = 6": "",
    "2(x - 1) = 3(y + 2); x = 1 - (y - 4)/2": "(13 / 4, -1 / 2)",
    "a x + b y = p; c x + d y = q": "((d * p - b * q) / (a * d - b * c), (a * q - c * p) / (a * d - b * c))",
    "x + y = a; x + y = b": "Unsolved",
    "a x + y = 1; a x + y = 2": "",
    "sqrt(2) x + y = 1; 2x + sqrt(2) y = sqrt(2)": "((1 - y) / sqrt(2), y)",
    "(sin(t)^2 + cos(t)^2) x + y = 1; x + y = 1": "(1 - y, y)",
    "(x - 1)/(y - 2) = 1; x + y = 3": "",
    "x + y = 5 and x y = 6; x > y": "(3, 2)",
    "x y = 0; x * (y - 1) = 0": "(0, y)",
    "x^2 + y^2 = 25; x y = 12": "(-4, -3) (-3, -4) (3, 4) (4, 3)",
    "y = sqrt(x); y = -1": "",
    "x^2 + y^2 = 1": "Unsolved"
  })
)("%s", (text, answer) => expect(solve(text)).toBe(answer))

test.each(
  sampled(
    Object.entries({
      "2^x + 3^y = 17; 2^x - 3^y = -1": "(3, 2)",
      "1/x + 1/y = 5; 1/x - 1/y = 1": "(1 / 3, 1 / 2)",
      "x^2 + y^2 = 1; y = x + 2": "",
      "x^2 + y^2 = 1; x + y = sqrt(2)": "(sqrt(2) / 2, sqrt(2) / 2)",
      "x^2 + y^2 = 1; x^2 + y^2 = 4": "",
      "x^2 + y^2 = -1": "",
      "x^2 + x y = 6; y^2 + x y = 3": "(-2, -1) (2, 1)",
      "x^3 + y^3 = 9; x^2 y + x y^2 = 6": "(1, 2) (2, 1)",
      "x y = 0": "(0, y) (x, 0)",
      "x y = 2; y z = 6; x z = 3": "(-1, -2, -3) (1, 2, 3)",
      "x + y + z = 6; x y + y z + x z = 11; x y z = 6": "(1, 2, 3) (1, 3, 2) (2, 1, 3) (2, 3, 1) (3, 1, 2) (3, 2, 1)",
      "x^2 + y^2 = r^2; y = x": "(-r / sqrt(2), -r / sqrt(2)) (r / sqrt(2), r / sqrt(2))",
      "sqrt(x) + sqrt(y) = 5; x - y = 5": "(9, 4)",
      "sqrt(x) + sqrt(y) = 1; sqrt(x) - sqrt(y) = 3": "",
      "ln(x) + ln(y) = ln(6); x + y = 5": "(2, 3) (3, 2)",
      "abs(x) + y = 3; x - y = 1": "(2, 1)",
      "sin(x) = 0; y = 1": "Unsolved",
      "sqrt(x) = a; y = 1": "Unsolved"
    }),
    3
  )
)("%s", (text, answer) => expect(solve(text)).toBe(answer))

test.each(
  Object.entries({
    "2^x = 8^(y+1); 9^y = 3^(x-9)": "(21, 6)",
    "2^x * 3^y = 12; 3^x * 2^y = 18": "(2, 1)",
    "2^(x^2 + y^2) = 32; 3^(x y) = 9": "(-2, -1) (-1, -2) (1, 2) (2, 1)",
    "2^x = 3^y; 2^(x+1) = 5^y": "(ln(3) / (ln(5) - ln(3)), ln(2) / (ln(5) - ln(3)))",
    "2^x = -(4^y); 3^x = 9^y": "",
    "sqrt(x^2 + y^2) = 5; sqrt((x-6)^2 + y^2) = 5": "(3, -4) (3, 4)",
    "sqrt(x + y) + sqrt(x - y) = 4; x^2 - y^2 = 9": "(5, -4) (5, 4)",
    "cbrt(x + y) = 2; sqrt(x - y) = 2": "(6, 2)",
    "sqrt(x^2 + y^2) = x - 7; sqrt((x-6)^2 + y^2) = 5": "",
    "sqrt(x + y) = 2; sqrt(4x + 4y) = 4": "(4 - y, y)",
    "sqrt(x y) = x; sqrt(x y) = y": "Unsolved"
  })
)("by logarithms and by squaring: %s", (text, answer) => {
  expect(solve(text)).toBe(answer)
  for (const solution of Result.getOrElse(Solve.system(equationsIn(text), ["x", "y"]), () => [])) {
    for (const equation of equationsIn(text)) {
      const sides = Expr.isCall(equation) ? equation.args : []
      const [left, right] = sides.map((side) => valueAt(Tree.substitute(side, solution), { y: 0.7 }))
      expect(left / right).toBeCloseTo(1, 9)
    }
  }
})

test("it works in a pipe, and any name is an own key", () => {
  const [solution] = ok(pipe([Expr.sub(Expr.variable("__proto__"), 2)], Solve.system(["__proto__"])))
  expect(Object.entries(solution).map(String)).toEqual(["__proto__,2"])
})

test("a large linear system gives back what was planted", () => {
  const names = Array.from({ length: sized(20, 100) }, (_, i) => `x${i}`)
  const point = Object.fromEntries(names.map((name, i) => [name, i - 7]))
  const equations = names.map((_, i) => {
    const left = parse(names.map((name, j) => `${Math.round(99 * Math.sin((101 * i + j) ** 2))} * ${name}`).join("+"))
    return Expr.sub(left, Evaluate.toNumberUnsafe(left, point))
  })
  const solutions = ok(Solve.system(equations, names))
  expect(solutions.map((solution) => names.map((name) => valueAt(solution[name])))).toEqual([Object.values(point)])
})

const small = fc.integer({ min: -2, max: 2 })
const GRID = [-2, -1, 0, 1, 2].flatMap((x) => [-2, -1, 0, 1, 2].map((y) => ({ x, y })))

test.each([
  ["lines", ["x", "y"]],
  ["conics", ["x", "y", "x^2", "x y", "y^2"]]
])("%s meet at the points that are given, and at no other of a grid", (_, monomials) => {
  const curve = fc
    .tuple(...monomials.map(() => small))
    .map((cs) => parse(cs.map((c, i) => `${c} ${monomials[i]}`).join("+")))
  reaches(
    0.4,
    fc.tuple(curve, curve, fc.constantFrom(...GRID), fc.constantFrom(0, 0, 0, 1)),
    ([f, g, planted, offset]) => {
      const equations = [Expr.sub(f, valueAt(f, planted)), Expr.sub(g, valueAt(g, planted) + offset)]
      const result = Solve.system(equations, ["x", "y"])
      if (Result.isFailure(result)) return false
      const valuesAt = (free: Evaluate.Env) =>
        result.success.map(({ x, y }) => ({ x: valueAt(x, free), y: valueAt(y, free) }))
      for (const point of GRID) {
        const isListed = valuesAt(point).some(
          ({ x, y }) => isClose(x, point.x, 0, 1e-7) && isClose(y, point.y, 0, 1e-7)
        )
        expect(isListed).toBe(equations.every((equation) => valueAt(equation, point) === 0))
      }
      for (const solution of result.success) {
        for (const equation of equations) {
          const residual = Exact.toDecimal(Tree.substitute(equation, solution), { x: 0.37, y: 0.41 }, { places: 30 })
          expect(ok(residual).value).toBe(0n)
        }
      }
      return true
    },
    runs(12, 300)
  )
})
