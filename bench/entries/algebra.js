import * as Infix from "../../dist/Infix.js"
import * as Calculus from "../../dist/Calculus.js"
import * as Algebra from "../../dist/Algebra.js"

console.log(Algebra.simplify(Calculus.derivative(Infix.parseUnsafe(prompt()), "x").success))
