import { fc, it } from "@fast-check/vitest"
import { Graphviz } from "@hpcc-js/wasm-graphviz"
import { Dag, Diagram, Expr, Tree } from "effect-expr"
import { afterAll, describe, expect, test, vi } from "vitest"
import { anyExpr, oddName } from "../../support/arbitraries.ts"
import { doubling, failure, ok, parse } from "../../support/helpers.ts"
import { runs } from "../../support/size.ts"
import { window, xml } from "../xml.ts"

const boxes = (expr: Expr.Expr, dag: boolean) => (dag ? Dag.size(Dag.share(expr)) : Tree.size(expr))
const hostile = fc
  .oneof(oddName, fc.constantFrom('"]; x --> y', "</text><script>", "&amp;", "\\N", "%%{init}%%"))
  .map(Expr.variable)
const quick = runs(60)

test("text, as a tree and as a DAG", () => {
  const expr = parse("sin(x) / (sin(x) - 1)")
  expect(ok(Diagram.text(expr))).toBe("/\n├─ sin\n│  └─ x\n└─ -\n   ├─ sin\n   │  └─ x\n   └─ 1")
  expect(ok(Diagram.text(expr, { dag: true }))).toBe("/\n├─ sin #1\n│  └─ x\n└─ -\n   ├─ → #1\n   └─ 1")
  expect(ok(Diagram.text(Expr.variable("\u001b[2J\n")))).not.toMatch(/\p{Cc}/u)
})

describe("SVG", () => {
  it.prop([anyExpr, fc.boolean()], quick)("has a box for each node, inside the picture and apart", (expr, dag) => {
    const svg = xml(ok(Diagram.svg(expr, { dag }))).documentElement
    const number = (element: Element, name: string) => Number(element.getAttribute(name))
    const rects = Array.from(svg.querySelectorAll("rect"), (rect) =>
      ["x", "y", "width"].map((name) => number(rect, name))
    )
    expect(rects).toHaveLength(boxes(expr, dag))
    rects.sort(([x1, y1], [x2, y2]) => y1 - y2 || x1 - x2)
    for (const [i, [x, y, width]] of rects.entries()) {
      expect(x).toBeGreaterThan(0)
      expect(x + width).toBeLessThan(rects[i + 1]?.[1] === y ? rects[i + 1][0] : number(svg, "width"))
    }
  })

  it.prop([hostile], quick)("a name stays text", (variable) => {
    expect(xml(ok(Diagram.svg(variable))).querySelector("text")?.textContent).toBe(String(variable))
  })
})

describe("Graphviz", async () => {
  const graphviz = await Graphviz.load()
  const drawn = (expr: Expr.Expr, dag: boolean) => [
    ...xml(graphviz.dot(ok(Diagram.dot(expr, { dag })))).querySelectorAll(".node")
  ]

  it.prop([anyExpr, fc.boolean()], quick)("draws each node", (expr, dag) => {
    expect(drawn(expr, dag)).toHaveLength(boxes(expr, dag))
  })

  it.prop([hostile], quick)("draws a name as it is", (variable) => {
    const shown = drawn(variable, false)[0].querySelector("text")?.textContent
    expect(shown?.replace(/\s/g, " ")).toBe(String(variable).replace(/\s/g, " "))
  })
})

describe("Mermaid", async () => {
  vi.stubGlobal("window", window)
  vi.stubGlobal("document", window.document)
  afterAll(() => void vi.unstubAllGlobals())
  const { default: mermaid } = await import("mermaid")

  it.prop([fc.oneof(anyExpr, hostile), fc.boolean()], quick)("reads each node", async (expr, dag) => {
    const text = ok(Diagram.mermaid(expr, { dag }))
    await mermaid.parse(text)
    const { db } = await mermaid.mermaidAPI.getDiagramFromText(text)
    expect((db as { getVertices(): Map<string, unknown> }).getVertices().size).toBe(boxes(expr, dag))
  })
})

test.each([Diagram.text, Diagram.mermaid, Diagram.dot, Diagram.svg])(
  "the doubling DAG is drawn as a DAG only",
  (draw) => {
    expect(failure(draw(doubling())).limit).toBe("nodes")
    expect(ok(draw(doubling(), { dag: true })).length).toBeLessThan(200_000)
  }
)
