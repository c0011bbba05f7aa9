// The programs of each release, against the built package: npm run test:released
import { readdirSync } from "node:fs"
import { expect, test, vi } from "vitest"
import { directory, releasesWith } from "./fixtures.ts"

const snippets = releasesWith("snippets").flatMap((release) =>
  readdirSync(`${directory}${release}/snippets`).map((file) => `${release}/snippets/${file}`)
)

// Each holds its own assertions.
test.each(snippets)("%s", async (file) => {
  expect.hasAssertions()
  await import(`${directory}${file}`)
})

// Later releases bring their own test of their examples, in `test/examples.ts`.
test.each(
  Object.entries({
    tour: ["slope       x ^ 2 * cos(x) + 2 * x * sin(x) + 1 / 2", "Did you mean sqrt?", "5 * x + 8 / 0"],
    services: ["59.40\nNo rate for GBP\nDivision by zero in 100 / count\n  20 + 100 / count\n       ^^^^^^^^^^^"],
    storage: ["parcel: gross(4 + 0.8 * weight) is 10 at 5 kg", '["price"]["nodes"][2]["name"]'],
    optimiser: ["x * (x * (3 * x + 5) + 7)", "0.5 * exp(a + b)"],
    fit: ["a = 3.000, k = 0.800, c = 1.000"]
  })
)("0.1.0/examples/%s.ts", async (name, expected) => {
  const log = vi.spyOn(console, "log").mockImplementation(() => {})
  await import(`${directory}0.1.0/examples/${name}.ts`)
  const output = log.mock.calls.join("\n")
  log.mockRestore()
  for (const text of expected) expect(output).toContain(text)
})
