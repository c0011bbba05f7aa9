/** Every fact on every row is checked by value, on a grid of numbers that are exact in doubles. */
import { Evaluate, Expr, Functions } from "effect-expr"
import { expect, test } from "vitest"
import { isClose, valueAt } from "../support/helpers.ts"
import { sized } from "../support/size.ts"
import { having, packs } from "./packs.ts"

type Row = Functions.Definition
type Args = ReadonlyArray<number>

const VALUES = [0, 1, -1, 2, -2, 0.5, -0.5, 3, 2.5, -2.5, 0.75, -3, 4, -0.75, 1.25, 1.5, 0.125, 8, 10, -7.125]
const VARIABLES = ["a", "b", "c", "d", "f"].map(Expr.variable)
const STEP = 2 ** -20

/** Each pair of the first values, and a scattering of longer lists. The last values would make steps too dense to see. */
const gridOf = (count: number): Array<Args> => {
  if (count === 1) return VALUES.map((value) => [value])
  const first = VALUES.slice(0, sized(8, 16))
  const pairs = first.flatMap((a) => first.map((b) => [a, b]))
  return pairs.map((pair, i) =>
    [...pair, ...[7, 11, 13].map((prime) => VALUES[(i * i + i * prime) % (prime + 3)])].slice(0, count)
  )
}

const countsOf = ({ arity }: Row): Array<number> =>
  typeof arity === "number"
    ? [arity]
    : [1, 2, 3, 4, 5].filter((n) => n >= arity.min && n <= (arity.max > 5 ? 3 : arity.max))

const at = (expr: Expr.Operand, args: Args, options = packs): number =>
  typeof expr === "number"
    ? expr
    : valueAt(expr, Object.fromEntries(args.map((arg, i) => [VARIABLES[i].name, arg])), options)

const same = (a: number, b: number): boolean => (Number.isNaN(b) ? Number.isNaN(a) : isClose(a, b, 1e-9, 1e-9))

/** A row at one point, where its value may be NaN. */
interface Case {
  readonly row: Row
  readonly args: Args
  readonly value: number
  readonly call: Expr.Call
  readonly f: (args: Args) => number
}

const moved = ({ args, f }: Case, i: number, by: number): number => f(args.with(i, args[i] + by))

/** Whether each argument passes a test of the values on either side of a point off the grid, where no piece ends. */
const offGrid = (point: Case, holds: (below: number, here: number, above: number, i: number, args: Args) => boolean) =>
  point.args.every((arg, i) => {
    const args = point.args.with(i, arg + Math.SQRT2 / 100)
    const [below, here, above] = [-STEP, 0, STEP].map((by) => moved({ ...point, args }, i, by))
    return Number.isNaN(below + here + above) || holds(below, here, above, i, args)
  })

const partialsAt = ({ call, row }: Case, args: Args) =>
  row.partials!(call.args, call).map((partial) => (partial === undefined ? undefined : at(partial, args)))

const asFraction = (x: number): Functions.Fraction => {
  const denominator = [1, 2, 4, 8].find((n) => Number.isInteger(x * n))!
  return { numerator: BigInt(x * denominator), denominator: BigInt(denominator) }
}

const where =
  (holds: (point: Case) => boolean) =>
  (point: Case): boolean =>
    Number.isNaN(point.value) || holds(point)

type Fact = Exclude<keyof Row, "name" | "spellings" | "arity" | "evaluate" | "latex">

const CHECKS: Record<Fact, (point: Case) => boolean> = {
  body: ({ args, call, row, value }) => {
    const body = row.body!(call.args, { hasValue: (expr) => Evaluate.domain(expr, packs) })
    return same(at(body, args), value)
  },
  exact: ({ args, row, value }) => {
    const exact = row.exact!(args.map(asFraction), 1000)
    return exact === undefined || isClose(Number(exact.numerator) / Number(exact.denominator), value)
  },
  domain: ({ args, call, row, value }) => {
    const broken = row.domain!(call.args)
      .map((condition) => at(condition, args))
      .find((truth) => truth !== 1)
    return broken === (Number.isNaN(value) ? 0 : undefined)
  },
  partials: (point) =>
    offGrid(point, (below, _, above, i, args) => {
      const slope = partialsAt(point, args)[i]
      // A slope may be missing, as that of atan2 is at the origin, but never wrong.
      return (
        slope === undefined ||
        Number.isNaN(slope) ||
        isClose((above - below) / (2 * STEP), slope, 1e-4, 1e-5 + 1e-8 * Math.abs(above))
      )
    }),
  antiderivative: (point) =>
    offGrid(point, (_, here, __, i, args) => {
      const integral = point.row.antiderivative!(point.call.args)
      const [below, above] = [-STEP, STEP].map((by) => at(integral, args.with(0, args[0] + by)))
      return i > 0 || isClose((above - below) / (2 * STEP), here, 1e-4, 1e-5 + 1e-8 * Math.abs(above))
    }),
  needs: where(({ args, f, row, value }) =>
    row.needs!.every(
      (need, i) =>
        need !== (args[0] === 0 ? "ifTrue" : "ifFalse") || VALUES.every((other) => f(args.with(i, other)) === value)
    )
  ),
  symmetry: ({ args, f, row, value }) => same(f(args.with(0, -args[0])), row.symmetry === "odd" ? -value : value),
  range: where(({ row, value }) => value >= row.range![0] && value <= row.range![1]),
  sign: where(({ args, row, value }) =>
    row.sign === "positive"
      ? value > 0
      : Math.sign(value) === Math.sign(args[0]) || (row.sign === "sameOrZero" && value === 0)
  ),
  whole: where(({ args, row, value }) => Number.isInteger(value) || (row.whole === "ofOneArgument" && args.length > 1)),
  inverse: where(({ args, row, value }) => isClose(at(Expr.call(row.inverse!, [value]), []), args[0], 1e-7)),
  period: where((point) => same(moved(point, 0, at(point.row.period!, [])), point.value)),
  monotony: where(({ args, f, row, value }) =>
    VALUES.every(
      (other) => other <= args[0] || !((row.monotony === "rising" ? 1 : -1) * (f(args.with(0, other)) - value) < 0)
    )
  ),
  turns: where(({ args: [x], f, row }) => {
    const stops = row.turns!(x, x + 0.9)
    // Between two stops, it goes one way.
    return [x, ...(stops ?? [])].every((from, i) => {
      const to = stops?.[i] ?? x + 0.9
      const values = Array.from({ length: 9 }, (_, k) => f([from + ((to - from) * k) / 8]))
      return stops === undefined || new Set(values.slice(1).map((value, k) => value > values[k])).size === 1
    })
  }),
  // It is the lack of this fact that promises something.
  jumps: where(
    (point) =>
      point.row.jumps === true ||
      point.args.every((_, i) =>
        [-1e-13, 1e-13].every(
          (by) => !(Math.abs(moved(point, i, by) - point.value) > 1e-3 * (1 + Math.abs(point.value)))
        )
      )
  ),
  pieces: (point) =>
    offGrid(point, (below, here, above) =>
      point.row.pieces === "constant"
        ? below === above
        : Math.abs(above - 2 * here + below) <= 1e-14 * (1 + Math.abs(here))
    ),
  finiteSlope: where((point) => partialsAt(point, point.args).every(Number.isFinite)),
  associative: ({ args, f, value }) => args.length < 3 || same(f([f(args.slice(0, 2)), args[2]]), value),
  picks: ({ args, row, value }) => value === (row.picks === "least" ? Math.min(...args) : Math.max(...args)),
  comparison: ({ args: [a, b], row, value }) => value === row.comparison![Math.sign(a - b) + 1],
  gammaShift: where((point) => {
    const x = point.args[0] + point.row.gammaShift!
    return same(point.value, at(Expr.call("gamma", [x]), [])) && same(moved(point, 0, 1), x * point.value)
  }),
  identity: where(({ args, call, row, value }) => same(at(row.identity!(call.args), args), value))
}

const casesOf = (row: Row): Array<Case> => {
  const { arity, body, evaluate } = row
  const byBody = having([{ name: "subject", arity, body }])
  const calls = [0, 1, 2, 3, 4, 5].map((count) => Expr.call("subject", VARIABLES.slice(0, count)))
  const f = (args: Args): number =>
    args.some(Number.isNaN) ? NaN : evaluate === undefined ? at(calls[args.length], args, byBody) : evaluate(...args)
  return countsOf(row).flatMap((count) => {
    const call = Expr.call(row.name, VARIABLES.slice(0, count))
    return gridOf(count).map((args) => ({ row, args, value: f(args), call, f }))
  })
}

/** The facts of a row that are false, each with a point that shows it. */
const falseFacts = (row: Row): Record<string, Args> => {
  const cases = casesOf(row)
  expect(cases.filter(({ value }) => Number.isFinite(value)).length).toBeGreaterThan(3)
  return Object.fromEntries(
    Object.entries(CHECKS).flatMap(([fact, holds]) => {
      const witness =
        fact === "jumps" || row[fact as Fact] !== undefined ? cases.find((point) => !holds(point)) : undefined
      return witness === undefined ? [] : [[fact, witness.args]]
    })
  )
}

test.each([...packs.functions])("the facts of $name hold", (row) => expect(falseFacts(row)).toEqual({}))

const PLANTED: { [F in Fact]: readonly [name: string, fact: Row[F]] } = {
  body: ["abs", ([x]) => Expr.pow(Expr.call("sqrt", [x]), 2)],
  exact: ["gamma", ([x]) => x],
  domain: ["ln", ([x]) => [Expr.call("ge", [x, 0])]],
  partials: ["erf", (_, call) => [call]],
  antiderivative: ["tan", ([x]) => Expr.neg(Expr.call("ln", [Expr.call("cos", [x])]))],
  needs: ["and", ["always", "ifFalse"]],
  symmetry: ["acot", "odd"],
  range: ["erfc", [0, 1]],
  sign: ["rounddown", "same"],
  whole: ["roundup", "always"],
  inverse: ["sin", "asin"],
  period: ["sin", Expr.pi],
  monotony: ["gamma", "rising"],
  turns: ["cosh", () => []],
  jumps: ["int", undefined],
  pieces: ["exp", "linear"],
  finiteSlope: ["sqrt", true],
  associative: ["average", true],
  picks: ["min", "greatest"],
  comparison: ["le", [1, 0, 0]],
  gammaShift: ["factorial", 0],
  identity: ["binomial", ([n]) => n]
}

test.each(Object.entries(PLANTED))("a false %s is found", (fact, [name, value]) =>
  expect(Object.keys(falseFacts({ ...packs.functions.get(name)!, [fact]: value }))).toEqual([fact])
)
