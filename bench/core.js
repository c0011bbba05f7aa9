import { Calculus, Evaluate, Infix } from "../dist/index.js"
import { race, raceOver } from "./harness.js"
import { exprEval, formulas, mathjs } from "./peers.js"

export const run = () => {
  const physics = formulas("physics")
  for (const [name, items] of Object.entries({ physics, calculus: formulas("calculus") })) {
    const parse = {
      ours:
        ({ text }) =>
        () =>
          Infix.parseResult(text),
      "expr-eval":
        ({ text }) =>
        () =>
          exprEval.parse(text),
      mathjs:
        ({ text }) =>
        () =>
          mathjs.parse(text)
    }
    raceOver(`parse ${name}`, items, parse, { atLeast: name === "physics" ? 2 : 1.5 })
  }

  const evaluate = {
    ours:
      ({ expr, point }) =>
      () =>
        Evaluate.toNumber(expr, point),
    "expr-eval": ({ point, text }) => {
      const parsed = exprEval.parse(text.replaceAll("pi", "PI"))
      return () => parsed.evaluate(point)
    }
  }
  raceOver("toNumber", physics, evaluate, { atLeast: 2 })

  const differentiate = {
    ours:
      ({ expr, variable }) =>
      () =>
        Calculus.derivative(expr, variable),
    mathjs: ({ text, variable }) => {
      const parsed = mathjs.parse(text)
      return () => mathjs.derivative(parsed, variable, { simplify: false })
    }
  }
  raceOver("derivative", physics, differentiate, { atLeast: 8 })

  const [{ point, text, variable }] = formulas("bicycle")
  const ours = (options) => () =>
    Evaluate.toNumberUnsafe(Calculus.derivative(Infix.parseUnsafe(text, options), variable).success, point)
  const theirs = () => mathjs.derivative(mathjs.parse(text), variable, { simplify: false }).evaluate(point)
  const timing = { millis: 300, rounds: 5 }
  race("long formula: parse, differentiate, evaluate", { ours: ours(), mathjs: theirs }, { atLeast: 25, ...timing })
  race("the same with share: true", { ours: ours({ share: true }), mathjs: theirs }, { atLeast: 25, ...timing })
}
