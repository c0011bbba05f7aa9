import * as Evaluate from "../../dist/core/Evaluate.js"
import * as Infix from "../../dist/notation/Infix.js"

console.log(Evaluate.toNumber(Infix.parseUnsafe(prompt()), { x: 1 }))
