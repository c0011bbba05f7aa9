import { expect, test, vi } from "vitest"

test.each(
  Object.entries({
    tour: ["slope       x ^ 2 * cos(x) + 2 * x * sin(x) + 1 / 2", "Did you mean sqrt?", "5 * x + 8 / 0"],
    services: ["59.40\nNo rate for GBP\nDivision by zero in 100 / count\n  20 + 100 / count\n       ^^^^^^^^^^^"],
    storage: ["parcel: gross(4 + 0.8 * weight) is 10 at 5 kg", '["price"]["nodes"][2]["name"]'],
    optimiser: ["x * (x * (3 * x + 5) + 7)", "0.5 * exp(a + b)"],
    property: ["reads back: Passed", "adds no variable: Passed", "never divides by zero: false for weight / weight"],
    complex: ["sqrt(-4): 0 + 2i", "+ 1: 0 + 0i", "/ 3): 0.5 + 0i", "2i): -1 + 2i", "Division by zero", "needs floor"],
    pricing: ['"golden" is none of the choices', 'for {"lines":[]}', "standard: 0.94"],
    loan: ["instalment: 1266.71", "only these change\nannuity: 1342.05", "about 149 a month"],
    grader: [
      "x = 2 or x = 1/3: right",
      "x = 2: The solution 1 / 3 is missing.",
      "(-2, 2): right\n  [-2, 2): The endpoint x = -2 should not be included.",
      "(x - 1): right\n  (2x - 2)(x + 3): The value is right, but it should be fully factored.\n  2(x + 1)(x - 3): At x =",
      "12.57: right\n  12.57 cm: The unit should be cm^2"
    ],
    fit: ["a = 3.000, k = 0.800, c = 1.000"]
  })
)("examples/%s.ts", async (name, expected) => {
  const log = vi.spyOn(console, "log").mockImplementation(() => {})
  await import(`../examples/${name}.ts`)
  const output = log.mock.calls.join("\n")
  log.mockRestore()
  for (const text of expected) expect(output).toContain(text)
})
