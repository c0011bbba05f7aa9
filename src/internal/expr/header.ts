/** The part of a node that its users never see. */
import { notAnExpr } from "./foreign.ts"
import type { Expr } from "./model.ts"

/**
 * The distinct nodes below some roots, children before parents and left before right.
 * The children of `nodes[i]` are at the indexes `links[starts[i]]` up to, and without, `links[starts[i + 1]]`.
 */
export interface Schedule {
  readonly nodes: ReadonlyArray<Expr>
  readonly starts: ReadonlyArray<number>
  readonly links: ReadonlyArray<number>
  readonly roots: ReadonlyArray<number>
}

/** An array to fill in. Growing a long one by `push` costs several times more than all the filling. */
// oxlint-disable-next-line unicorn/no-new-array -- Array.from is many times slower
export const blank = <A>(length: number): Array<A> => new Array<A>(length)

const header = (expr: Expr): Header => expr as unknown as Header

/**
 * What a node caches about itself. The fields are private, so they show in no spread, comparison or log, and a
 * frozen node works like any other. Reading one throws for whatever is no node of ours. Nearly every function does
 * that first, so this is where a lookalike is explained, at no cost to a real node. `node.ts` adds the public fields.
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

  /** Where the node stood in the list that last took it. Only a hint: it counts once that list confirms it. */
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
