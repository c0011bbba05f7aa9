import { Context, Effect, Exit, Fiber, Option } from "effect"
import { Infix, Parser } from "effect-expr"
import { expect, test } from "vitest"
import { failure, ok } from "../support/helpers.ts"
import { DEPTH } from "../support/size.ts"

const lexer = Parser.lexer({ symbols: "[ ] , + - ^ ! null".split(" "), patterns: { number: /\d+/, name: /[a-z]+/ } })
const run = <A>(parser: Parser.Parser<A>, text: string) => Parser.parseResult(parser, text, { lexer })
const number = Parser.map(Parser.token("number"), ({ text }) => Number(text))

const nested: Parser.Parser<unknown> = Parser.choice(
  number,
  Parser.map(Parser.token("null"), () => null),
  Parser.between(
    "[",
    Parser.separatedBy(
      Parser.lazy(() => nested),
      ","
    ),
    "]"
  )
)

test("a user's grammar reads nested lists", () => {
  expect(ok(run(nested, "[1, [], [null, 2]]"))).toEqual([1, [], [null, 2]])
  expect(ok(run(nested, "[".repeat(100_000) + "]".repeat(100_000)))).toHaveLength(1)
})

test("failed alternatives merge into one expected set", () => {
  expect(failure(run(nested, "[\n  +"))).toMatchObject({
    reason: { _tag: "UnexpectedToken" },
    expected: ["[", "]", "null", "number"],
    found: "+",
    line: 2,
    column: 3
  })
})

test("a keyword may be called end", () => {
  const options = { lexer: Parser.lexer({ symbols: ["end"], patterns: { number: /^\d+/ } }) }
  expect(failure(Parser.parseResult(number, " 1 end 2", options)).found).toBe("end")
  expect(failure(Parser.parseResult(Parser.token("end"), "", options)).reason._tag).toBe("UnexpectedEnd")
})

test("a label replaces what its parser expected", () => {
  expect(failure(run(Parser.label(nested, "a value"), "+")).expected).toEqual(["a value"])
})

test("a choice commits, unless the alternative is an attempt", () => {
  const pair = Parser.sequence(number, number)
  expect(failure(run(Parser.choice(pair, number), "1")).reason._tag).toBe("UnexpectedEnd")
  expect(ok(run(Parser.choice(Parser.attempt(pair), number), "1"))).toBe(1)
})

test("repetition ends, also of a parser that takes nothing", () => {
  expect(ok(run(Parser.many(Parser.optional(number)), "1 2"))).toEqual([Option.some(1), Option.some(2)])
})

test("a precedence table decides the grouping", () => {
  const group = (a: string, b: string, { operator }: Parser.Site) => `(${a}${operator.text}${b})`
  const grammar = Parser.operators(Parser.map(number, String), [
    [Parser.infixLeft(["+", "-"], group)],
    [Parser.prefix("-", (a: string) => `(-${a})`)],
    [Parser.infixRight("^", group)],
    [Parser.postfix("!", (a: string) => `(${a}!)`)]
  ])
  expect(ok(run(grammar, "1 - 2 + -3 ^ 4 ^ 5!"))).toBe("((1-2)+(-(3^(4^(5!)))))")
})

test("parsers are Effects, with services and errors of their own", () => {
  const Known = Context.Service<Record<string, number>>("Known")
  const variable = Effect.gen(function* () {
    const { text } = yield* Parser.token("name")
    return (yield* Known)[text] ?? (yield* Effect.fail(`no ${text}`))
  })
  const read = (text: string) =>
    Parser.parse(Parser.many(Parser.choice(variable, number)), text, { lexer }).pipe(
      Effect.provideService(Known, { a: 5 })
    )
  expect(Effect.runSync(read("a 1 a"))).toEqual([5, 1, 5])
  expect(Effect.runSync(Effect.flip(read("a b")))).toBe("no b")
})

test("a long parse can be interrupted", async () => {
  const exit = await Effect.runPromise(
    Effect.gen(function* () {
      const fiber = yield* Effect.forkChild(Infix.parse("x+".repeat(2_000_000) + "x"), { startImmediately: true })
      yield* Fiber.interrupt(fiber)
      return yield* Fiber.await(fiber)
    })
  )
  expect(Exit.hasInterrupts(exit)).toBe(true)
})

test("a long run of parsers that go through Effect, and yet finish at once, takes no stack", () => {
  const one = Parser.map(Parser.attempt(number), () => 1)
  const sum = Parser.operators(one, [[Parser.infixLeft<number>("+", (a, b) => a + b)]])
  expect(ok(run(sum, `${"1+".repeat(DEPTH)}1`))).toBe(DEPTH + 1)
  expect(ok(run(Parser.many(one), "1 ".repeat(DEPTH)))).toHaveLength(DEPTH)
})
