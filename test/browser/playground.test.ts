import { mkdtempSync, rmSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import type { Page } from "playwright-core"
import { build, createServer, preview } from "vite"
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
  page.setDefaultTimeout(100_000)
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

const settled = () => page.waitForFunction(() => document.querySelector("[aria-busy=true]") === null)

const type = async (text: string) => {
  await page.fill("#formula", text)
  await settled()
}

/** The text of an element, once every answer is in. */
const textOf = async (selector: string) => {
  await settled()
  return (await page.textContent(selector))!.replace(/[\u2061\u2062]/g, "")
}

const pathOf = async (selector: string) => {
  await settled()
  return (await page.getAttribute(`#plot ${selector}`, "d"))!
}

/** The vertical strokes of a path, with the value of the variable and the heights in pixels. */
const strokesOf = async (selector: string) =>
  Array.from((await pathOf(selector)).matchAll(/M(\S+) (\S+?)V([^M]+)/g), ([, column, top, bottom]) => ({
    x: (Number(column) / 520) * 12 - 6,
    top: Number(top),
    bottom: Number(bottom)
  }))

const roots = async () => (await page.locator("#plot circle").allTextContents()).map(Number)

/** SCREENSHOTS names a folder for pictures, such as the README's. */
const screenshot = async (name: string) => {
  if (!process.env.SCREENSHOTS) return
  await settled()
  await page.screenshot({ path: join(process.env.SCREENSHOTS, name), fullPage: true })
}

test("a formula shows in every view", async () => {
  await screenshot("playground.png")
  await type("(x^3 - 4x) / x")
  expect(await textOf("#simplified")).toBe("x2−4where x≠0")
  expect(await textOf("#factored")).toBe("(x−2)(x+2)")
  expect(await textOf("#solutions")).toBe("x=−2 or x=2")
  expect(await textOf("#derivative")).toBe("2x")
  expect(await textOf("#antiderivative")).toBe("x33−4x")
  expect(await textOf("#digits")).toBe("-3.51")
  const [above, below] = await Promise.all([0, 1].map((i) => page.locator("#typeset mfrac > *").nth(i).boundingBox()))
  expect(above!.y + above!.height).toBeLessThanOrEqual(below!.y)
  expect(await page.locator("#diagram rect").count()).toBe(9)
  await page.check("#dag")
  await settled()
  expect(await page.locator("#diagram rect").count()).toBe(7)
})

test("it shows each kind of solution, and says what it cannot do", async () => {
  for (const [text, solutions] of [
    ["sin x", "x=0plus any whole multiple of π"],
    ["a x == 1", "x=1awhere a≠0"],
    ["2x > 6", "x>3"],
    ["x^2 + 1", "no number"],
    ["x - x", "every number"]
  ]) {
    await type(text)
    expect(await textOf("#solutions")).toBe(solutions)
  }
  await type("sin(x) / x")
  expect(await textOf("#antiderivative")).toBe("None was found.")
  await type("(x + y + z + 1)^500 - 1")
  expect(await textOf("#factored")).toContain("past the limits")
})

test("the digits are exact, at the point and for the variable that are chosen", async () => {
  await type("sqrt(x y)")
  await page.fill("#at", "2")
  expect(await textOf("#digits")).toBe("1.41421356237309504880168872420969807857")
  await type("floor(100 y) + x")
  await page.selectOption("#variable", "y")
  await page.fill("#at", "0.29")
  expect(await textOf("#digits")).toBe("30")
  await page.fill("#at", "two")
  expect(await textOf("#digits small")).toContain("two")
})

test("it writes every notation", async () => {
  await type("x^3 / y")
  const expected = {
    Infix: "x ^ 3 / y",
    LaTeX: "\\frac{x^{3}}{y}",
    Prefix: "/ ^ x 3 y",
    Postfix: "x 3 ^ y /",
    Spreadsheet: "=x^3/y",
    DuckDB: '"y"',
    Postgres: '"y"',
    MySQL: "`y`",
    SQLite: "y",
    ClickHouse: "Float64",
    JavaScript: "export function formula(x, y)",
    Python: "def formula(x, y)",
    C: "double formula(double x, double y)",
    GLSL: "formula(highp float x, highp float y)"
  }
  const texts = new Set<string>()
  for (const [name, text] of Object.entries(expected)) {
    await page.getByRole("radio", { name, exact: true }).check()
    expect(await textOf("#written")).toContain(text)
    texts.add(await textOf("#written"))
  }
  expect(texts.size).toBe(await page.getByRole("radio").count())
  await screenshot("code.png")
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

test("it reads LaTeX, and underlines a mistake in it", async () => {
  await type("\\frac{x^{3}}{3} - xy")
  expect([await textOf("#typeset-label"), await textOf("#derivative")]).toEqual(["From LaTeX", "x2−y"])
  await type("1 + \\int x")
  expect(await textOf("mark")).toBe("\\int")
  await type("`{xy}` x")
  expect([await textOf("#typeset-label"), await textOf("#derivative")]).toEqual(["Formula", "{xy}"])
})

/** The ends of the x-axis. */
const domain = async () => {
  await settled()
  return /from (\S+) to (\S+)/
    .exec((await page.getAttribute("#plot svg", "aria-label"))!)!
    .slice(1)
    .map(Number)
}

describe("the plot", () => {
  test.each<[string, Array<number>]>([
    ["x^2 - 50x + 600", [20, 30]],
    ["(x - 1)(x + 4000)", [-4000, 1]],
    ["ln(x) - 10", [Math.exp(10)]],
    ["x - 1e15", [1e15]]
  ])("of %s starts where its roots are", async (text, expected) => {
    await type(text)
    expect(await roots()).toEqual(expected.map((root) => expect.closeTo(root, 9)))
  })

  test("lists close roots with enough digits to tell them apart", async () => {
    await type("(x - 1000) (x - 1000.001)")
    expect(await textOf("#plot small")).toBe("Roots, to 7 digits: 1000, 1000.001.")
  })

  test("has no label that is cut off or runs into another, even on a phone", async () => {
    await page.setViewportSize({ width: 375, height: 800 })
    for (const text of ["x - 1e9", "x - 1e15", "x + 900", "1e15 + 1/x", "exp(x) - 1e9"]) {
      await type(text)
      const boxes = await page.$$eval("#plot text", (labels) =>
        labels.map((label) => label.getBoundingClientRect().toJSON() as DOMRect)
      )
      const picture = (await page.locator("#plot svg").boundingBox())!
      const overlap = (a: DOMRect, b: DOMRect) =>
        a !== b && a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom
      expect(boxes.length, text).toBeGreaterThan(3)
      expect(
        boxes.filter((a) => a.right > picture.x + picture.width || boxes.some((b) => overlap(a, b))),
        text
      ).toEqual([])
    }
    expect(await page.locator("#plot text").allTextContents()).toContain("2e+18")
  })

  test("draws y = 2x + 1 as that line, which rises", async () => {
    for (const text of ["y = 2x + 1", "2t + 1 = y"]) {
      await type(text)
      const heights = Array.from((await pathOf(".value .line")).matchAll(/ ([\d.]+)/g), ([, y]) => Number(y))
      expect(heights[0]).toBeGreaterThan(heights.at(-1)! + 100)
      expect([await roots(), await textOf("#derivative"), await textOf("#sliders")]).toEqual([[-0.5], "2", ""])
    }
  })

  test("pans and zooms by the mouse, the keys and the buttons", async () => {
    await type("(x - 1) (x - 5)")
    const { height, width, x, y } = (await page.locator("#plot svg").boundingBox())!
    await page.mouse.move(x + width / 4, y + height / 2)
    await page.mouse.down()
    await page.mouse.move(x + width / 2, y + height / 2, { steps: 3 })
    await page.mouse.up()
    expect(await domain()).toEqual([expect.closeTo(-9, 1), expect.closeTo(3, 1)])
    expect(await roots()).toEqual([1])
    await page.click("#fit")
    expect(await domain()).toEqual([-6, 6])

    // The point under the mouse, at 3, stays where it is.
    await page.mouse.move(x + 0.75 * width, y + height / 2)
    await page.mouse.wheel(0, -200)
    await expect.poll(domain).toEqual([expect.closeTo(-3, 1), expect.closeTo(5, 1)])
    await page.click("#zoom-out")
    await page.press("#plot", "ArrowRight")
    expect(await domain()).toEqual([expect.closeTo(-2.6, 1), expect.closeTo(9.4, 1)])
    await type("x")
    expect(await domain()).toEqual([-6, 6])
  })

  test("keeps its x-axis while a slider moves", async () => {
    await type("(x - 20a) (x - 30)")
    await page.press("#sliders input", "ArrowRight")
    expect([await domain(), await roots()]).toEqual([
      [15, 35],
      [22, 30]
    ])
  })

  test("breaks at poles and jumps, and nowhere else", async () => {
    for (const [text, pieces] of Object.entries({ "x^3": 1, "tan x": 5, "1/(x - 0.123)^2": 2, "floor(x / 5)": 4 })) {
      await type(text)
      expect((await pathOf(".value .line")).split("M"), text).toHaveLength(pieces + 1)
    }
  })

  test.each<[string, (x: number) => number]>([
    ["sin(x^4) + x / 3", (x) => Math.sin(x ** 4) + x / 3],
    ["mod(7x, 2) - sqrt(abs(x))", (x) => 7 * x - 2 * Math.floor(3.5 * x) - Math.sqrt(Math.abs(x))]
  ])("has ink at every point of %s", async (text, f) => {
    await page.uncheck("#slope")
    await type(text)
    const points = Array.from({ length: 3000 }, (_, i) => -6 + (i + 0.37) / 250).map((x) => [x, f(x)])
    const missed = await page.evaluate((all) => {
      const levels = Array.from(document.querySelectorAll("#plot text[dy]"))
      const [[y0, at0], [y1, at1]] = [levels[0], levels[levels.length - 1]].map((label) =>
        [label.textContent, label.getAttribute("y")].map(Number)
      )
      const paths = Array.from(document.querySelectorAll<SVGPathElement>("#plot .value path"))
      // A little wider than the pen, for the rounding of coordinates.
      for (const path of paths) path.style.strokeWidth = "2.6"
      return all.filter(([x, y]) => {
        const point = new DOMPoint(((x + 6) / 12) * 520, at0 + ((y - y0) / (y1 - y0)) * (at1 - at0))
        return !paths.some((path) => path.isPointInStroke(point))
      })
    }, points)
    expect(missed).toEqual([])
  })

  test("shows a pole and a peak that are far narrower than a pixel", async () => {
    await type("x + 1e-9 / (x - 2.01)")
    await screenshot("pole.png")
    const [pole, ...others] = await strokesOf(".value .reached")
    expect(others).toEqual([])
    expect(pole.x).toBeCloseTo(2.01, 1)
    expect([pole.top <= 0, pole.bottom >= 320]).toEqual([true, true])

    // All samples are 0, so the view is from -1 to 1, and a half is at 80 of the 320 pixels.
    await type("exp(-1e12 (x - 2.01)^2) / 2")
    const [peak] = await strokesOf(".value .reached")
    expect(Math.abs(peak.top - 80)).toBeLessThan(1)
    expect(peak.bottom).toBe(160)
  })

  test("fills the band in which sin(1/x) swings, and admits to more roots", async () => {
    await type("sin(1/x)")
    await screenshot("swings.png")
    const band = (await strokesOf(".value .reached")).filter(({ x }) => Math.abs(x) < 0.05)
    expect(band).toHaveLength(4)
    // The view is from -1.5 to 1.5.
    for (const { bottom, top } of band) expect(Math.hypot(top - 320 / 6, bottom - (5 * 320) / 6)).toBeLessThan(3)
    expect(await roots()).toContain(1 / Math.PI)
    expect(await textOf("#plot small")).toContain("perhaps more")
  })

  test("takes a hole for no pole and no root", async () => {
    await type("(x^2 - 2x + 1) / (x - 1)")
    expect(await pathOf(".value .undecided")).toBe("")
    expect(await textOf("#plot small")).toBe("No root in view.")
  })

  test("draws no slope where there is no value", async () => {
    await type("ln x")
    expect(Number(/M(\d+)/.exec(await pathOf(".slope .line"))![1])).toBeGreaterThanOrEqual(260)
    await page.uncheck("#slope")
    await settled()
    expect(await page.locator("#plot .slope").count()).toBe(0)
  })

  test("marks roots, also one that only touches, and no pole", async () => {
    await type("(x^2 - 2) (x - 3)^2 / x")
    expect(await roots()).toEqual([-Math.SQRT2, Math.SQRT2, 3])
    expect(await page.locator("#plot circle").last().getAttribute("cx")).toBe("390.0")
    await type("tan x == 0")
    await screenshot("equation.png")
    expect(await roots()).toEqual([-Math.PI, 0, Math.PI])
  })
})

test("the formula lives in the URL", async () => {
  const text = "x² + `a&b=#%` # 100%"
  const visits = await page.evaluate(() => history.length)
  await type(text)
  await page.waitForURL((url) => new URLSearchParams(url.hash.slice(1)).get("formula") === text)
  expect(await page.evaluate(() => history.length)).toBe(visits)
  await page.reload()
  expect(await page.inputValue("#formula")).toBe(text)
  expect(await textOf("#derivative")).toBe("2x")

  await page.evaluate(() => (location.hash = "formula=x+%2B+%zz"))
  await page.waitForSelector("main.stale")
  expect(await page.inputValue("#formula")).toBe("x + %zz")
})

const WORKER = "**/*worker-*.js"

/** Makes the workers run some code first, whenever the formula has the word `trouble` in it. */
const onTrouble = async (code: string) => {
  const first = `addEventListener("message", (event) => { if (JSON.stringify(event.data).includes("trouble")) { ${code} } });`
  await page.route(WORKER, async (route) => {
    const response = await route.fetch()
    await route.fulfill({ response, body: first + (await response.text()) })
  })
  await page.reload()
  await settled()
}

describe("a worker", () => {
  test("that never ends does not hold up typing, and is replaced", async () => {
    await onTrouble("for (;;);")
    await expect.poll(() => page.workers().length, { timeout: 100_000 }).toBe(2)
    const closed = page.workers().map((worker) => new Promise((resolve) => worker.once("close", resolve)))
    await page.fill("#formula", "x + trouble")
    expect(await page.textContent("#typeset")).toBe("x+trouble")
    expect(await page.getAttribute("#plot", "aria-busy")).toBe("true")
    await type("x^2 - 9")
    expect(await textOf("#factored")).toBe("(x−3)(x+3)")
    expect(await roots()).toEqual([-3, 3])
    await Promise.all(closed)
  })

  test("that crashes is reported, and replaced", async () => {
    await onTrouble("event.stopImmediatePropagation(); throw new Error('planted')")
    await type("x + trouble")
    expect(await textOf("#plot")).toBe("This could not be worked out.")
    await type("x^2")
    expect(await textOf("#derivative")).toBe("2x")
    crashes = crashes.filter(({ message }) => !message.includes("planted"))
  })

  test("that does not load is reported, and tried again", async () => {
    await page.route(WORKER, (route) => route.abort())
    await page.reload()
    expect(await textOf("#plot")).toBe("This could not be worked out.")
    await page.unroute(WORKER)
    await type("x^2")
    expect(await textOf("#derivative")).toBe("2x")
  })
})

test("a formula that is huge as a tree gets an answer or a refusal in every view", async () => {
  const steps = Array.from({ length: 40 }, (_, i) => `let t${i + 1} = (t${i} + t${i}) / 2;`)
  await type(`let t0 = x; ${steps.join(" ")} t40`)
  await page.getByRole("radio", { name: "Infix" }).check()
  expect(await textOf("#typeset")).toContain("past the limits")
  expect(await textOf("#simplified")).toBe("x")
  expect(await textOf("main")).not.toContain("could not be worked out")
})

test("it works by keyboard", async () => {
  await page.keyboard.press("ControlOrMeta+a")
  await page.keyboard.type("sin(k x)")
  const before = await pathOf(".value .line")
  for (let i = 0; i < 15 && (await page.locator("#sliders :focus").count()) === 0; i++) await page.keyboard.press("Tab")
  await page.keyboard.press("ArrowRight")
  expect(await textOf("#sliders")).toBe("k1.1")
  expect(await pathOf(".value .line")).not.toBe(before)
  expect(Number(await textOf("#digits"))).toBeCloseTo(Math.sin(0.77), 12)
})

test("each page fits a phone", async () => {
  const width = () => page.evaluate(() => document.documentElement.scrollWidth)
  await page.setViewportSize({ width: 360, height: 700 })
  await type("a sin(x)^2 + b cos(x)^2 + exp(-x^2/2) / sqrt(2pi) + (x > 0 ? x : 0)")
  await screenshot("phone.png")
  expect(await page.$eval("#diagram", ({ scrollLeft }) => scrollLeft)).toBeGreaterThan(0)
  expect(await width()).toBeLessThanOrEqual(360)
  await page.click("text=Rule editor")
  await page.waitForSelector("#parts tr")
  await screenshot("rule-editor-phone.png")
  expect(await width()).toBeLessThanOrEqual(360)
  await page.click("text=Grading")
  await page.waitForSelector("#grades li")
  await screenshot("grading-phone.png")
  expect(await width()).toBeLessThanOrEqual(360)
})

test("a result that is too wide has a shadow on the side where it goes on", async () => {
  await page.setViewportSize({ width: 360, height: 700 })
  /** Whether the two edges of a result look alike, in the padding above its text. */
  const hasEqualEdges = async (text: string) => {
    await type(text)
    const { width, x, y } = (await page.locator("#typeset").boundingBox())!
    const edgeAt = (left: number) => page.screenshot({ clip: { x: left, y: Math.ceil(y), width: 4, height: 1 } })
    return (await edgeAt(x + 1)).equals(await edgeAt(x + width - 5))
  }
  expect(await hasEqualEdges("x + 1")).toBe(true)
  expect(await hasEqualEdges(Array(20).fill("sin(x)").join("+"))).toBe(false)
})

test("the dev server sends a page in few requests", async () => {
  const dev = await createServer({ ...config, cacheDir: join(outDir, "cache"), server: { port: 0 } })
  await dev.listen()
  let requests = 0
  dev.httpServer!.on("request", () => requests++)
  await page.goto(dev.resolvedUrls!.local[0])
  await page.waitForSelector("#plot svg")
  await settled()
  await dev.close()
  expect(requests).toBeLessThan(150)
})

describe("the grading page", () => {
  const grades = async () => {
    await settled()
    return page.locator("#grades strong").allInnerTexts()
  }
  beforeEach(async () => {
    await page.click("text=Grading")
    await page.waitForSelector("#grades li")
  })

  test("grades each response, with the reason", async () => {
    await screenshot("grading.png")
    expect(await grades()).toEqual(["Right", "Wrong", "Wrong", "Unreadable"])
    expect(await textOf("#grades .Wrong")).toContain("The solution 1 - sqrt(19) is missing.")
    await page.selectOption("#tolerance", "0.01")
    expect((await grades())[2]).toBe("Right")
  })

  test("follows the options, reports a bad key, and shows text as text", async () => {
    await page.fill("#key", "x^2 - 1")
    await page.fill("#responses", "(x - 1)(x + 1)\n\nx^2 - 1\n<img src=x onerror=alert(1)>")
    expect(await grades()).toEqual(["Right", "Right", "Unreadable"])
    expect(await page.locator("img").count()).toBe(0)
    await page.selectOption("#form", "factored")
    expect(await grades()).toEqual(["Right", "Wrong", "Unreadable"])
    await page.fill("#key", "\\frac{1}")
    expect([await grades(), await textOf("#problem.error")]).toEqual([[], expect.stringContaining("In the key")])
  })
})

test("a name stays text", async () => {
  const name = "<img src=x onerror=alert(1)>"
  await type(`x + \`${name}\``)
  await page.selectOption("#variable", name)
  for (const id of ["typeset", "solutions", "antiderivative", "diagram", "written", "at-name"]) {
    expect(await textOf(`#${id}`), id).toContain("<img")
  }
  await page.fill("#at", name)
  expect(await textOf("#digits")).toContain("<img")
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
  beforeEach(async () => {
    await page.click("text=Rule editor")
    await page.waitForSelector("#parts tr")
  })

  const write = async (text: string) => {
    await page.click("#rule .cm-content")
    await page.keyboard.press("ControlOrMeta+A")
    await page.keyboard.type(text)
  }
  const rule = () => page.textContent("#rule .cm-content")
  const colourOf = (selector: string) => page.$eval(selector, (element) => getComputedStyle(element).color)
  const parts = async () => {
    await settled()
    return (await page.locator("#parts tr").allInnerTexts()).map((row) => row.replace("\t", " is "))
  }

  test("takes keys while its worker never ends, and then answers for the latest rule", async () => {
    await onTrouble("for (;;);")
    await write("1 # trouble")
    await page.keyboard.type(" and more")
    expect(await rule()).toBe("1 # trouble and more")
    expect(await page.getAttribute("#verdict", "aria-busy")).toBe("true")
    await write("100 / customer.age")
    expect(await textOf("#verdict")).toContain("It fails")
    expect(await parts()).toContain("customer.age is 34")
  })

  test("lists only the first parts of a long rule, and fits a phone", async () => {
    await page.setViewportSize({ width: 360, height: 700 })
    await page.fill("#rule .cm-content", Array(100).fill("customer.age").join(" + "))
    const rows = await parts()
    expect([rows.length, rows[0], rows[100]]).toEqual([101, expect.stringMatching(/… is 3400$/), "and 99 more is "])
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(360)
  })

  test("colours the rule, and shows the value of each part", async () => {
    await screenshot("rule-editor.png")
    expect(await page.locator(".cm-formula-field").allInnerTexts()).toEqual([
      "lines.price",
      "lines.qty",
      "customer.tier",
      "express",
      "tip"
    ])
    expect(await colourOf(".cm-formula-field")).not.toBe(await colourOf(".cm-formula-text"))
    expect(await parts()).toEqual(
      expect.arrayContaining([
        expect.stringMatching(/ is 26.15$/),
        "sum(lines.price * lines.qty) is 25",
        "express is true"
      ])
    )
    expect(await textOf("#result")).toBe("26.15")
    expect(await textOf("#verdict")).toContain("every valid order")
  })

  test("shows the rule in each database, or why that cannot compute it", async () => {
    for (const dialect of ["postgres", "mysql", "sqlite", "duckdb", "clickhouse"]) {
      await page.selectOption("#dialect", dialect)
      expect(await textOf("#sql:not(.error)"), dialect).toMatch(/lines.*price/s)
    }
    await page.selectOption("#dialect", "postgres")
    await page.selectOption("#returns", "condition")
    await write("customer.age > 18")
    expect(await textOf("#sql")).toBe('"age" > 18')
    await write("weekday(placed) > 5")
    await page.selectOption("#dialect", "sqlite")
    expect(await textOf("#sql.error")).toContain("time zone")
  })

  test("completes fields and choices", async () => {
    await page.selectOption("#returns", "condition")
    for (const [typed, offered] of [
      ["customer.t", "The loyalty level"],
      [' == "s', '"silver"']
    ]) {
      await (typed.startsWith(" ") ? page.keyboard.type(typed) : write(typed))
      await page.click(`.cm-tooltip-autocomplete li:has-text('${offered}')`)
    }
    expect(await parts()).toEqual(['customer.tier == "silver" is false', 'customer.tier is "gold"'])
  })

  test("undoes a completion, and redoes it", async () => {
    await write("1 + customer.a")
    await page.click(".cm-tooltip-autocomplete li:has-text('In years')")
    expect(await rule()).toBe("1 + customer.age")
    await page.keyboard.press("ControlOrMeta+z")
    expect(await rule()).toBe("1 + customer.a")
    await page.keyboard.press("ControlOrMeta+Shift+Z")
    expect([await rule(), await textOf("#result")]).toEqual(["1 + customer.age", "35"])
  })

  test("shows a mistake as an error, and fixes it with one click", async () => {
    await write("2 * sum(lines.prise) + 1")
    await settled()
    expect(await colourOf("#result")).toBe("rgb(192, 28, 40)")
    await page.hover(".cm-lintRange-error")
    await page.waitForSelector(".cm-diagnosticAction")
    await screenshot("rule-editor-fix.png")
    await page.click(".cm-diagnosticAction")
    expect([await rule(), await textOf("#result")]).toEqual(["2 * sum(lines.price) + 1", "24.3"])
    expect(await page.locator(".error").count()).toBe(0)
    await page.keyboard.press("ControlOrMeta+z")
    expect(await rule()).toBe("2 * sum(lines.prise) + 1")
  })

  test("shows help on the field or the function under the pointer", async () => {
    await page.hover(".cm-formula-field:text-is('customer.tier')")
    expect(await page.innerText(".cm-formula-help")).toMatch(/^customer\.tier: .*\nThe loyalty level$/)
    await page.hover(".cm-formula-function:text-is('sum')")
    expect(await page.innerText(".cm-formula-help:has-text('sum(')")).toContain("The sum over a list")
    await page.focus("#rule .cm-content")
    await page.keyboard.type(" ")
    expect(await page.locator(".cm-formula-help").count()).toBe(0)
  })

  test("has other colours on a dark page", async () => {
    const kinds = ["comment", "keyword", "local", "function", "field", "text", "number"]
    const brightness = () =>
      Promise.all(
        kinds.map(async (kind) => {
          const [red, green, blue] = (await colourOf(`.cm-formula-${kind}`)).match(/\d+/g)!.map(Number)
          return red + green + blue
        })
      )
    const light = await brightness()
    await page.addStyleTag({ content: ":root { color-scheme: dark }" })
    const dark = await brightness()
    expect(kinds.filter((_, at) => dark[at] > light[at])).toEqual(kinds)
    expect(await page.$eval(".cm-content", (element) => getComputedStyle(element).caretColor)).toBe(
      "rgb(255, 255, 255)"
    )
  })

  test("gives a number, a condition, a text or a date, and keeps the rule for each", async () => {
    await write("customer.age > 18")
    expect(await textOf("#result.error")).toContain("number")
    for (const [returns, result] of Object.entries({ condition: "true", text: '"GOLD, keep cool"' })) {
      await page.selectOption("#returns", returns)
      expect([await textOf("#result"), await textOf("#verdict")]).toEqual([
        result,
        "It has a value for every valid order."
      ])
    }
    await page.selectOption("#returns", "date")
    expect(await textOf("#result")).toBe("2027-03-07T09:30:00.000Z")
    await page.selectOption("#returns", "number")
    expect(await rule()).toBe("customer.age > 18")
    expect(await page.innerText(".cm-content:has(.cm-lintRange-error)")).toBe("customer.age > 18")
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
    await write("sum(lines.price) # <img src=x onerror=alert(1)>")
    await page.fill("#order", (await page.inputValue("#order")).replace("9.95", "5.30"))
    expect(await parts()).toEqual(["sum(lines.price) is 7"])
    expect(await page.locator("img[src=x]").count()).toBe(0)
    await page.fill("#order", "{}")
    expect(await textOf("#order-error")).toContain("customer")
  })
})
