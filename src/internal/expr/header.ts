/** The private part of a node, which caches its size, hash, height and schedule. */
import { notAnExpr } from "./foreign.ts"
import type { Expr } from "./model.ts"

/**
 * The distinct nodes below some roots, in post-order: children before parents, and left before right. The indexes of
 * the children of `nodes[i]` are `links.slice(starts[i], starts[i + 1])`.
 */
export interface Schedule {
  readonly nodes: ReadonlyArray<Expr>
  readonly starts: ReadonlyArray<number>
  readonly links: ReadonlyArray<number>
  readonly roots: ReadonlyArray<number>
  /** The tag of each node, once `toNumber` has needed them. Engines are slow to read a field from objects of many shapes. */
  tags?: ReadonlyArray<Expr["_tag"]> | undefined
}

/** Preallocates an array. Growing a long one by `push` costs several times more than filling it. */
// oxlint-disable-next-line unicorn/no-new-array -- Array.from is many times slower
export const blank = <A>(length: number): Array<A> => new Array<A>(length)

const header = (expr: Expr): Header => expr as unknown as Header

/**
 * What a node caches about itself. The fields are private, so they do not show in a spread, a comparison or a log, and
 * they can still be set on a frozen node. Reading one throws if the value is not a real node. Nearly every function
 * reads one first, so this is where a wrong argument is reported, at no cost to real nodes. `node.ts` adds the public
 * fields.
 */
export class Header {
  readonly #size: number
  /** The hash and the height are worked out at their first use, by `hash.ts`. Until then the hash is negative. */
  #hash = -1
  #height = 0
  #slot = 0
  #schedule: Schedule | undefined

  constructor(size: number) {
    this.#size = size
  }

  static hash(expr: Expr): number {
    try {
      return header(expr).#hash
    } catch {
      throw notAnExpr(expr)
    }
  }

  static size(this: void, expr: Expr): number {
    try {
      return header(expr).#size
    } catch {
      throw notAnExpr(expr)
    }
  }

  /** Only for a node that has its hash. */
  static height(expr: Expr): number {
    return header(expr).#height
  }

  static setHash(expr: Expr, hash: number, height: number): void {
    header(expr).#hash = hash
    header(expr).#height = height
  }

  /** The node's index in the last schedule that listed it. It may be stale, so check it against the schedule. */
  static slot(expr: Expr): number {
    try {
      return header(expr).#slot
    } catch {
      throw notAnExpr(expr)
    }
  }

  static setSlot(expr: Expr, slot: number): void {
    header(expr).#slot = slot
  }

  static schedule(expr: Expr): Schedule | undefined {
    try {
      return header(expr).#schedule
    } catch {
      throw notAnExpr(expr)
    }
  }

  static setSchedule(expr: Expr, schedule: Schedule): void {
    header(expr).#schedule = schedule
  }
}

/** The number of nodes, counted as a tree. */
export const sizeOf: (expr: Expr) => number = Header.size
