import * as Sql from "../../dist/compile/Sql.js"
import * as Infix from "../../dist/notation/infix/Infix.js"

console.log(Sql.print(Infix.parseUnsafe(prompt()), { dialect: "duckdb" }))
