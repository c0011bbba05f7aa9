// Fits a user's formula to data, by gradient descent on the squared error.
import { Result } from "effect"
import { Compile, Expr, Infix } from "effect-expr"

const model = Infix.parseUnsafe("a * exp(-k * t) + c")
const data = [0, 0.5, 1, 1.5, 2, 3, 4, 6].map((t) => [t, 3 * Math.exp(-0.8 * t) + 1])

const squaredError = model.pipe(Expr.sub(Expr.variable("y")), Expr.pow(2))
const loss = Result.getOrThrow(Compile.gradient(squaredError, ["a", "k", "c", "t", "y"]))

let parameters = [1, 0.1, 0]
for (let step = 0; step < 5000; step++) {
  const slopes = data.map((row) => loss([...parameters, ...row]).gradient)
  parameters = parameters.map((value, i) => value - 0.01 * slopes.reduce((sum, gradient) => sum + gradient[i], 0))
}

const [a, k, c] = parameters.map((value) => value.toFixed(3))
console.log(`a = ${a}, k = ${k}, c = ${c}`)
