import { Evaluate, Infix } from "../../dist/index.js"

console.log(Evaluate.toNumber(Infix.parseUnsafe(prompt()), { x: 1 }))
