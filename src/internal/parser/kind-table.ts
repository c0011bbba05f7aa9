/** A small hash table that is keyed by token kind. */
const SLOTS = 128

/** A hash of the first letter and the length. A grammar has few token kinds, so these rarely collide. */
const slotOf = (kind: string): number =>
  kind.length === 0 ? 0 : (kind.charCodeAt(0) + 7 * (kind.length - 1)) & (SLOTS - 1)

interface Entry<A> {
  readonly kind: string
  readonly value: A
  readonly next: Entry<A> | undefined
}

/**
 * Maps token kinds to values. A grammar looks up each token about twice, and with a `Map` that takes a tenth of the
 * parse time.
 */
export class KindTable<A> {
  readonly #slots: Array<Entry<A> | undefined> = Array.from({ length: SLOTS })

  /** If a kind has two entries, the later one wins. */
  constructor(entries: Iterable<readonly [kind: string, value: A]>) {
    for (const [kind, value] of entries) this.#slots[slotOf(kind)] = { kind, value, next: this.#slots[slotOf(kind)] }
  }

  get(kind: string): A | undefined {
    let entry = this.#slots[slotOf(kind)]
    while (entry !== undefined && entry.kind !== kind) entry = entry.next
    return entry?.value
  }
}
