import * as Evaluate from "../../dist/evaluate/Evaluate.js"
import * as Infix from "../../dist/notation/infix/Infix.js"

console.log(Evaluate.toNumber(Infix.parseUnsafe(prompt()), { x: 1 }))
