// A worker that does one task at a time, and is replaced when it is stuck on a question that no longer matters.

/** How many milliseconds outdated work may go on. Most ends sooner, and a new worker has to load and warm up. */
const PATIENCE = 800

interface Options<Task, Answer> {
  /** Starts a worker that calls `serve`. It is a file of the page's origin: a content security policy refuses a `blob:`. */
  readonly start: () => Worker
  /** In the order in which they are done. */
  readonly tasks: ReadonlyArray<Task>
  /** An answer that says only this. */
  readonly note: (text: string) => Answer
  /** An answer is not the latest if its task has been asked for again since. */
  readonly receive: (task: Task, answer: Answer, isLatest: boolean) => void
}

const FAILED = "This could not be worked out."

/** The worker's side: it says once that it has loaded, and then answers each request. */
export const serve = <Task, Question>(answer: (task: Task, question: Question) => object): void => {
  addEventListener("message", ({ data }: MessageEvent<{ task: Task; question: Question }>) =>
    postMessage(answer(data.task, data.question))
  )
  postMessage("ready")
}

export class Background<Task, Question, Answer extends object> {
  readonly #options: Options<Task, Answer>
  readonly #waiting = new Map<Task, Question>()
  #worker: Worker | undefined
  #state: "loading" | "idle" | { readonly running: Task } = "loading"
  #deadline: number | undefined

  constructor(options: Options<Task, Answer>) {
    this.#options = options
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
    const task = this.#options.tasks.find((each) => this.#waiting.has(each))
    if (task === undefined) return
    this.#worker ??= this.#start()
    if (this.#state !== "idle") return
    this.#worker.postMessage({ task, question: this.#waiting.get(task) })
    this.#waiting.delete(task)
    this.#state = { running: task }
  }

  #start(): Worker {
    const worker = this.#options.start()
    worker.addEventListener("message", ({ data }: MessageEvent<Answer | "ready">) => {
      if (worker !== this.#worker) return
      if (data !== "ready") this.#deliver(data)
      this.#become("idle")
    })
    worker.addEventListener("error", () => {
      if (worker !== this.#worker) return
      if (this.#state === "loading") this.#giveUp()
      else this.#deliver(this.#options.note(FAILED))
      this.#replace()
    })
    return worker
  }

  #deliver(answer: Answer): void {
    if (typeof this.#state !== "object") return
    this.#options.receive(this.#state.running, answer, !this.#waiting.has(this.#state.running))
  }

  /** A worker that did not load is tried again only at the next question. */
  #giveUp(): void {
    for (const task of this.#waiting.keys()) this.#options.receive(task, this.#options.note(FAILED), true)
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
