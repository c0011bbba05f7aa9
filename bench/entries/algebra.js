import * as Infix from "../../dist/notation/infix/Infix.js"
import * as Calculus from "../../dist/quadrature/Calculus.js"
import * as Algebra from "../../dist/solve/Algebra.js"

console.log(Algebra.simplify(Calculus.derivative(Infix.parseUnsafe(prompt()), "x").success))
