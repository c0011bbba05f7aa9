import { mkdtempSync, rmSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import type { Page } from "playwright-core"
import { build, preview } from "vite"
import { afterAll, afterEach, beforeEach, describe, expect, test } from "vitest"
import { launchChromium } from "../support/chromium.ts"

const outDir = mkdtempSync(join(tmpdir(), "effect-expr-"))
const config = { root: "examples/playground", logLevel: "warn", build: { outDir, emptyOutDir: true } } as const
await build(config)
await build({
  ...config,
  configFile: false,
  build: { outDir, emptyOutDir: false, lib: { entry: "../../src/index.ts", formats: ["es"], fileName: "library" } }
})

// Every test runs under a policy that allows neither eval nor WebAssembly.
const headers = { "Content-Security-Policy": "default-src 'self'; img-src data:; style-src 'self' 'unsafe-inline'" }
const server = await preview({ ...config, preview: { port: 0, headers } })
const browser = await launchChromium(["--disable-gpu"])

let page: Page
let crashes: Array<Error>

beforeEach(async () => {
  page = await browser.newPage({ viewport: { width: 1100, height: 900 } })
  crashes = []
  page.on("pageerror", (error) => crashes.push(error))
  await page.goto(server.resolvedUrls!.local[0])
})

afterEach(async () => {
  await page.close()
  expect(crashes).toEqual([])
})

afterAll(async () => {
  await browser.close()
  await server.close()
  rmSync(outDir, { recursive: true })
})

const type = (text: string) => page.fill("#formula", text)
const textOf = async (selector: string) => (await page.textContent(selector))!.replace(/[\u2061\u2062]/g, "")
const curve = async () => (await page.getAttribute("#plot .value", "d"))!

/** SCREENSHOTS names a folder for pictures, such as the README's. */
const screenshot = async (name: string) => {
  if (process.env.SCREENSHOTS) await page.screenshot({ path: join(process.env.SCREENSHOTS, name), fullPage: true })
}

test("a formula shows in every view", async () => {
  await screenshot("playground.png")
  await type("x^3 / x")
  expect(await textOf("#simplified")).toBe("x2")
  expect(await textOf("#conditions")).toBe("wherex≠0")
  expect(await textOf("#derivative")).toBe("2x")
  expect(await page.locator("dd").allTextContents()).toEqual([
    "x ^ 3 / x",
    "\\frac{x^{3}}{x}",
    "/ ^ x 3 x",
    "x 3 ^ x /"
  ])
  const [above, below] = await Promise.all([0, 1].map((i) => page.locator("#typeset mfrac > *").nth(i).boundingBox()))
  expect(above!.y + above!.height).toBeLessThanOrEqual(below!.y)
  expect(await page.locator("#diagram rect").count()).toBe(5)
  await page.check("#dag")
  expect(await page.locator("#diagram rect").count()).toBe(4)
})

test.each([
  ["1 + sqr(x)", "sqr", "Did you mean sqrt?"],
  ["x + 8/0", "8/0", "Division by zero"]
])("the error in %s is underlined in place", async (text, marked, message) => {
  await type(text)
  await screenshot("error.png")
  expect(await textOf("mark")).toBe(marked)
  expect(await textOf("#error")).toContain(message)
})

test.each([
  ["x^3", 1],
  ["tan x", 5],
  ["1/(x - 0.123)^2", 2]
])("the plot of %s has %d pieces", async (text, pieces) => {
  await type(text)
  expect((await curve()).split("M")).toHaveLength(pieces + 1)
})

test("it works by keyboard", async () => {
  await page.keyboard.press("ControlOrMeta+a")
  await page.keyboard.type("sin(k x)")
  const before = await curve()
  for (let i = 0; i < 10 && (await page.locator("#sliders :focus").count()) === 0; i++) await page.keyboard.press("Tab")
  await page.keyboard.press("ArrowRight")
  expect(await textOf("#sliders")).toBe("k1.1")
  expect(await curve()).not.toBe(before)
})

test("it fits a phone", async () => {
  await page.setViewportSize({ width: 360, height: 700 })
  await type("a sin(x)^2 + b cos(x)^2 + exp(-x^2/2) / sqrt(2pi) + (x > 0 ? x : 0)")
  await screenshot("phone.png")
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(360)
})

test("a name stays text", async () => {
  await type("x + `<img src=x onerror=alert(1)>`")
  expect(await textOf("#typeset")).toContain("<img src=x")
  expect(await page.locator("img").count()).toBe(0)
})

test("compiled code falls back to the interpreter under the policy", async () => {
  // The import is text, so that vitest leaves it alone. What runs after it is subject to the page's policy.
  const outcome = await page.evaluate(`import("/library.js").then(({ Compile, Infix }) => {
    const [f, g] = [Compile.scalar, Compile.batch].map((compile) => compile(Infix.parseUnsafe("x^2"), ["x"]).success)
    return [f.backend, f(3), g.backend, g([4]).success[0]]
  })`)
  expect(outcome).toEqual(["interpreter", 9, "interpreter", 16])
})

describe("the rule editor", () => {
  beforeEach(() => page.click("text=Rule editor"))

  const write = async (text: string) => {
    await page.click("#rule .cm-content")
    await page.keyboard.press("ControlOrMeta+A")
    await page.keyboard.type(text)
  }
  const parts = async () => (await page.locator("#parts tr").allInnerTexts()).map((row) => row.replace("\t", " is "))

  test("colours the rule, and shows the value of each part", async () => {
    await page.waitForSelector("#parts tr")
    await screenshot("rule-editor.png")
    expect(await page.locator(".formula-field").allInnerTexts()).toEqual([
      "lines.amount",
      "customer.tier",
      "express",
      "tip"
    ])
    const colourOf = (selector: string) => page.$eval(selector, (element) => getComputedStyle(element).color)
    expect(await colourOf(".formula-field")).not.toBe(await colourOf(".formula-text"))
    expect(await parts()).toEqual(
      expect.arrayContaining([expect.stringMatching(/ is 26.15$/), "sum(lines.amount) is 25"])
    )
    expect(await textOf("#verdict")).toContain("every valid order")
  })

  test("completes fields and choices", async () => {
    for (const [typed, offered] of [
      ["customer.t", "The loyalty level"],
      [' == "s', '"silver"']
    ]) {
      await (typed.startsWith(" ") ? page.keyboard.type(typed) : write(typed))
      await page.click(`.cm-tooltip-autocomplete li:has-text('${offered}')`)
    }
    expect(await parts()).toEqual(['customer.tier == "silver" is 0'])
  })

  test("underlines every fault, and tells of an order that fails", async () => {
    await write("tipp + customer.tier + 1")
    await expect
      .poll(() => page.locator(".cm-lintRange-error").allInnerTexts(), { timeout: 20_000 })
      .toEqual(["tipp", "customer.tier"])
    await write("100 / customer.age")
    expect(await textOf("#verdict")).toContain('{"customer":{"age":0}}')
  })

  test("follows the order, and shows text as text", async () => {
    await write("sum(lines.amount) # <img src=x onerror=alert(1)>")
    await page.fill(
      "#order",
      '{ "customer": { "age": 1, "tier": "basic" }, "lines": [{ "amount": 7 }], "express": false }'
    )
    expect(await parts()).toEqual(["sum(lines.amount) is 7"])
    expect(await page.locator("img[src=x]").count()).toBe(0)
    await page.fill("#order", "{}")
    expect(await textOf("#order-error")).toContain("customer")
  })
})
