import { fc } from "@fast-check/vitest"

// SEED and RUNS explore further than the fixed, quick default.
fc.configureGlobal({ seed: Number(process.env.SEED ?? 20_261_218), numRuns: Number(process.env.RUNS ?? 300) })
