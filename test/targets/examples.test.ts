import { expect, test, vi } from "vitest"

test.each(
  Object.entries({
    // The example itself asserts that each shard filters and sums, and that the three totals are equal.
    shards: /(?:shard 0 runs SELECT sum.*\n.*shard 1 runs SELECT sum.*\n {2}on the shards [1-9][^]*){4}/,
    "sql-client": /^order 1: 1\.79$/
  })
)("examples/%s.ts", async (name, expected) => {
  const log = vi.spyOn(console, "log").mockImplementation(() => {})
  await import(`../../examples/${name}.ts`)
  const printed = log.mock.calls.join("\n")
  log.mockRestore()
  expect(printed).toMatch(expected)
})
