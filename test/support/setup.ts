import { fc } from "@fast-check/vitest"
import { runs, USUAL_RUNS } from "./size.ts"

// SEED and RUNS explore further than the fixed, quick default.
fc.configureGlobal({ seed: Number(process.env.SEED ?? 20_261_218), ...runs(USUAL_RUNS) })
