/** Prints a graph for Graphviz and Mermaid, which do their own layout. */
import type { Graph, Vertex } from "./graph.ts"

const statements = (
  graph: Graph,
  vertex: (id: string, vertex: Vertex) => string,
  edge: (from: string, to: string, position: number | undefined) => string
): string => {
  // The root is n0.
  const id = (index: number): string => `n${graph.length - 1 - index}`
  const edges = graph.map(({ children, isNumbered }, i) =>
    children.map((child, k) => `  ${edge(id(i), id(child), isNumbered ? k + 1 : undefined)}\n`).join("")
  )
  return graph.map((each, i) => `  ${vertex(id(i), each)}\n`).join("") + edges.reverse().join("")
}

/** Graphviz reads backslashes and entities in a label. */
const escapeDot = (label: string): string => label.replace(/["\\]/g, "\\$&").replaceAll("&", "&amp;")

/** The DOT language of Graphviz. */
export const drawDot = (graph: Graph): string =>
  `digraph {\n  ordering=out\n${statements(
    graph,
    (id, { isLeaf, label }) => `${id} [label="${escapeDot(label)}"${isLeaf ? ", shape=box" : ""}]`,
    (from, to, position) => `${from} -> ${to}${position === undefined ? "" : ` [label="${position}"]`}`
  )}}`

/** Mermaid reads HTML, Markdown and directives in a label, so all but letters and digits are entities. */
const escapeMermaid = (label: string): string =>
  label.replace(/[^A-Za-z\d]/gu, (character) => `#${character.codePointAt(0)};`)

/** A Mermaid flowchart. */
export const drawMermaid = (graph: Graph): string =>
  `flowchart TD\n${statements(
    graph,
    (id, { isLeaf, label }) => (isLeaf ? `${id}["${escapeMermaid(label)}"]` : `${id}(["${escapeMermaid(label)}"])`),
    (from, to, position) => `${from} -->${position === undefined ? "" : `|${position}|`} ${to}`
  ).trimEnd()}`
