import type { Reporter, TestModule } from "vitest/node"

/** Ends a run with its totals on one plain line, for programs that read the log. */
export default class Totals implements Reporter {
  onTestRunEnd(modules: ReadonlyArray<TestModule>): void {
    const states = ["passed", "failed", "skipped"] as const
    console.log(
      states
        .map((state) => `${modules.flatMap(({ children }) => [...children.allTests(state)]).length} ${state}`)
        .join(", ")
    )
  }
}
