// Timing and reporting. Contenders take turns within one process, and each is given by its median round.
import { existsSync, readFileSync } from "node:fs"
import { join } from "node:path"
import { runInThisContext } from "node:vm"
import { OWN_FORMULAS } from "./own-formulas.js"

const corpus = process.env.CORPUS_DIR ?? "../shared/corpus"

/** Whether the public formulas are at hand. */
export const hasCorpus = existsSync(join(corpus, "physics.jsonl"))

/** The rows of a file of public formulas, or else our own. Of a public file, only every `step`th row is taken. */
export const rows = (name, step = 1) =>
  hasCorpus
    ? readFileSync(join(corpus, `${name}.jsonl`), "utf8")
        .trim()
        .split("\n")
        .filter((_, i) => i % step === 0)
        .map((line) => JSON.parse(line))
    : OWN_FORMULAS[name]()

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1]
export const geometricMean = (values) =>
  Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length)

/** Keeps results alive, so that no work can be optimised away. */
export const sink = { value: undefined }

const clock = (job, repeats) => {
  const start = performance.now()
  for (let i = 0; i < repeats; i++) sink.value = job()
  return (performance.now() - start) / repeats
}

/** The milliseconds that each job takes, after a warm-up. A round repeats a job for about `millis`. */
export const measure = (jobs, { millis = 60, rounds = 7 } = {}) => {
  const entries = Object.entries(jobs).map(([name, job]) => {
    let [repeats, spent] = [0, 0]
    for (; spent < 3 * millis; repeats++) spent += clock(job, 1)
    return { name, job, repeats: Math.ceil(repeats / 3), times: [] }
  })
  for (let round = 0; round < rounds; round++)
    for (const { job, repeats, times } of entries) times.push(clock(job, repeats))
  return Object.fromEntries(entries.map(({ name, times }) => [name, median(times)]))
}

export const figure = (value) => String(Number(value.toPrecision(value < 10 ? 2 : 3)))

export const duration = (ms) =>
  ms >= 1 ? `${figure(ms)} ms` : ms >= 1e-3 ? `${figure(ms * 1e3)} µs` : `${figure(ms * 1e6)} ns`

/** Prints a figure beside its aim: `{ atLeast }` or `{ atMost }`. */
export const report = (title, value, { atLeast, atMost } = {}, detail = "") => {
  const isMet = atLeast === undefined ? value <= atMost : value >= atLeast
  const aim =
    (atLeast ?? atMost) === undefined
      ? ""
      : `aim ${atLeast === undefined ? "≤" : "≥"} ${atLeast ?? atMost} ${isMet ? "met" : "MISSED"}`
  console.log(`  ${title.padEnd(58)}${figure(value).padStart(7)}  ${aim.padEnd(17)}${detail}`.trimEnd())
}

/** Reports how many times as fast `ours` is as the fastest of the others. Times are shown for one of `per` items. */
export const race = (title, jobs, { atLeast, per = 1, ...timing } = {}) => {
  const { ours, ...peers } = measure(jobs, timing)
  const detail = Object.entries({ ours, ...peers })
    .map(([name, ms]) => `${name} ${duration(ms / per)}`)
    .join(", ")
  report(title, Math.min(...Object.values(peers)) / ours, { atLeast }, detail)
}

/** Whether a job ends in time and without throwing. */
export const finishes = (job, timeout = 2000) => {
  try {
    globalThis.benchJob = job
    runInThisContext("benchJob()", { timeout })
    return true
  } catch {
    return false
  }
}

/** Races over the items that every contender can do. Each contender turns an item into the job to time. */
export const raceOver = (title, items, contenders, { timeout, ...options } = {}) => {
  const prepared = items.flatMap((item) => {
    const jobs = {}
    return Object.entries(contenders).every(([name, prepare]) =>
      finishes(() => (jobs[name] = prepare(item))(), timeout)
    )
      ? [jobs]
      : []
  })
  const all = Object.keys(contenders).map((name) => {
    const jobs = prepared.map((each) => each[name])
    return [name, () => jobs.forEach((job) => (sink.value = job()))]
  })
  race(`${title} (${prepared.length} of ${items.length})`, Object.fromEntries(all), {
    ...options,
    per: prepared.length
  })
}

/** The bytes of heap that the result of a job holds. */
export const retained = (job) => {
  sink.value = undefined
  globalThis.gc()
  const before = process.memoryUsage().heapUsed
  sink.value = job()
  globalThis.gc()
  return process.memoryUsage().heapUsed - before
}
