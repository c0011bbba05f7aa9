// Records what a release promises: its example programs, what its printers write, and the formulas and models it stores.
// Usage: npx tsx scripts/record-release.ts <built release> test/fixtures/released/<version>
import { expressions } from "./record-release/expressions.ts"
import { formulas } from "./record-release/formulas.ts"
import { models } from "./record-release/models.ts"
import { recordPrograms } from "./record-release/programs.ts"
import { write } from "./record-release/release.ts"

recordPrograms()
for (const [name, samples] of Object.entries({ samples: expressions, formulas, models })) {
  write(`${name}.jsonl`, samples.map((sample) => `${JSON.stringify(sample)}\n`).join(""))
}
