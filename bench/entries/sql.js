import * as Sql from "../../dist/Sql.js"
import * as Infix from "../../dist/Infix.js"

console.log(Sql.print(Infix.parseUnsafe(prompt()), { dialect: "duckdb" }))
