import * as Evaluate from "../../dist/Evaluate.js"
import * as Infix from "../../dist/Infix.js"

console.log(Evaluate.toNumber(Infix.parseUnsafe(prompt()), { x: 1 }))
