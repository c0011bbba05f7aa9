/**
 * Tree layout after Reingold and Tilford, "Tidier Drawings of Trees" (1981). Subtrees are placed as close together as
 * their contours allow, and each parent is centred over its children. A DAG is laid out by a spanning tree.
 */
import type { Graph, Vertex } from "./graph.ts"

/** Where the centre of a box is: `x` from the left edge of the picture, and its level from the top. */
export interface Position {
  readonly x: number
  readonly level: number
}

/** The left or right contour of a subtree: an x for each level, deepest first. Moving it changes only `shift`. */
interface Side {
  readonly xs: Array<number>
  shift: number
}

interface Contour {
  readonly left: Side
  readonly right: Side
}

const xAtDepth = ({ shift, xs }: Side, depth: number): number => xs[xs.length - 1 - depth] + shift

/** The side `front`, continued by `back` where that goes deeper. It takes the time of the shallower one. */
const overlay = (front: Side, back: Side): Side => {
  if (front.xs.length >= back.xs.length) return front
  for (let depth = 0; depth < front.xs.length; depth++)
    back.xs[back.xs.length - 1 - depth] = xAtDepth(front, depth) - back.shift
  return back
}

/** Each box is on the level below its lowest parent. */
const levelsOf = (graph: Graph): Array<number> => {
  const levels = graph.map(() => 0)
  for (let i = graph.length - 1; i >= 0; i--) {
    for (const child of graph[i].children) levels[child] = Math.max(levels[child], levels[i] + 1)
  }
  return levels
}

/** The number of waypoints can be quadratic, and a picture that needs more than this is unreadable anyway. */
const MAX_WAYPOINTS = 20_000

/**
 * Splits each edge that spans several levels at waypoints (dummy vertices with empty labels), so that it passes between
 * boxes. If that needs more than `affordable` waypoints, the graph is returned unchanged.
 */
export const withWaypoints = (graph: Graph, affordable: number): Graph => {
  const maximum = Math.min(affordable, MAX_WAYPOINTS)
  const levels = levelsOf(graph)
  const routed: Array<Vertex> = []
  const indexes: Array<number> = []
  for (const [i, vertex] of graph.entries()) {
    const children = vertex.children.map((child) => {
      let next = indexes[child]
      for (let level = levels[child] - 1; level > levels[i] && routed.length <= i + maximum; level--) {
        next = routed.push({ label: "", isLeaf: false, isNumbered: false, children: [next] }) - 1
      }
      return next
    })
    if (routed.length > i + maximum) return graph
    indexes.push(routed.push({ ...vertex, children }) - 1)
  }
  return routed
}

/** The children that each box has under it: a shared box goes under the middle one of the parents just above it. */
const spanningTree = (graph: Graph, levels: ReadonlyArray<number>): Array<Array<number>> => {
  const parents = graph.map((): Array<number> => [])
  for (const [i, { children }] of graph.entries()) {
    for (const child of children) if (levels[child] === levels[i] + 1) parents[child].push(i)
  }
  const ownerOf = (child: number): number => parents[child][(parents[child].length - 1) >> 1]
  return graph.map(({ children }, i) => [...new Set(children)].filter((child) => ownerOf(child) === i))
}

/** Places boxes of the given widths, at least `gap` apart. */
export const layOut = (graph: Graph, widths: ReadonlyArray<number>, gap: number): Array<Position> => {
  const levels = levelsOf(graph)
  const owned = spanningTree(graph, levels)
  /** Each x is first relative to the parent's centre, and is made absolute at the end. */
  const xs = graph.map(() => 0)
  const contours: Array<Contour> = []
  for (const [i, children] of owned.entries()) {
    let contour: Contour =
      children.length > 0 ? contours[children[0]] : { left: { xs: [], shift: 0 }, right: { xs: [], shift: 0 } }
    for (const child of children.slice(1)) {
      const { left, right } = contours[child]
      for (let depth = 0; depth < Math.min(left.xs.length, contour.right.xs.length); depth++) {
        xs[child] = Math.max(xs[child], xAtDepth(contour.right, depth) + gap - xAtDepth(left, depth))
      }
      left.shift += xs[child]
      right.shift += xs[child]
      contour = { left: overlay(contour.left, left), right: overlay(right, contour.right) }
    }
    const middle = children.length > 0 ? xs[children[children.length - 1]] / 2 : 0
    for (const child of children) xs[child] -= middle
    for (const [side, edge] of [
      [contour.left, -widths[i] / 2],
      [contour.right, widths[i] / 2]
    ] as const) {
      side.shift -= middle
      side.xs.push(edge - side.shift)
    }
    contours.push(contour)
  }
  const { left } = contours[graph.length - 1]
  xs[graph.length - 1] = -left.xs.reduce((a, b) => Math.min(a, b)) - left.shift
  for (let i = graph.length - 1; i >= 0; i--) for (const child of owned[i]) xs[child] += xs[i]
  return xs.map((x, i) => ({ x, level: levels[i] }))
}
