// A worker that does one task at a time, and is replaced when it is stuck on a question that no longer matters.
import { type Answer, type Question, type Reply, type Task, TASKS } from "./messages.ts"

/** How many milliseconds outdated work may go on. Most ends sooner, and a new worker has to load and warm up. */
const PATIENCE = 800

const FAILED: Answer = { lines: [[{ note: "This could not be worked out." }]] }

/** An answer is not the latest if its task has been asked for again since. */
type Listener = (task: Task, answer: Answer, isLatest: boolean) => void

export class Background {
  readonly #listener: Listener
  readonly #waiting = new Map<Task, Question>()
  #worker: Worker | undefined
  #state: "loading" | "idle" | { readonly running: Task } = "loading"
  #deadline: number | undefined

  constructor(listener: Listener) {
    this.#listener = listener
  }

  /** Takes the place of any earlier question for the same tasks. */
  ask(tasks: ReadonlyArray<Task>, question: Question): void {
    for (const task of tasks) this.#waiting.set(task, question)
    if (typeof this.#state === "object" && tasks.includes(this.#state.running)) {
      this.#deadline ??= window.setTimeout(() => this.#replace(), PATIENCE)
    }
    this.#proceed()
  }

  #proceed(): void {
    const task = TASKS.find((each) => this.#waiting.has(each))
    if (task === undefined) return
    this.#worker ??= this.#start()
    if (this.#state !== "idle") return
    this.#worker.postMessage({ task, question: this.#waiting.get(task) })
    this.#waiting.delete(task)
    this.#state = { running: task }
  }

  #start(): Worker {
    // A file of the page's own origin: a content security policy would refuse a `blob:`.
    const worker = new Worker(new URL("./work/worker.ts", import.meta.url), { type: "module" })
    worker.addEventListener("message", ({ data }: MessageEvent<Reply>) => {
      if (worker !== this.#worker) return
      if (data !== "ready") this.#deliver(data)
      this.#become("idle")
    })
    worker.addEventListener("error", () => {
      if (worker !== this.#worker) return
      if (this.#state === "loading") this.#giveUp()
      else this.#deliver(FAILED)
      this.#replace()
    })
    return worker
  }

  #deliver(answer: Answer): void {
    if (typeof this.#state !== "object") return
    this.#listener(this.#state.running, answer, !this.#waiting.has(this.#state.running))
  }

  /** A worker that did not load is tried again only at the next question. */
  #giveUp(): void {
    for (const task of this.#waiting.keys()) this.#listener(task, FAILED, true)
    this.#waiting.clear()
  }

  #replace(): void {
    this.#worker?.terminate()
    this.#worker = undefined
    this.#become("loading")
  }

  #become(state: "loading" | "idle"): void {
    clearTimeout(this.#deadline)
    this.#deadline = undefined
    this.#state = state
    this.#proceed()
  }
}
