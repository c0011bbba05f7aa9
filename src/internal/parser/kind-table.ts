const SLOTS = 128

/** The kinds of a grammar are few and short, so their first letter and their length tell nearly all of them apart. */
const slotOf = (kind: string): number =>
  kind.length === 0 ? 0 : (kind.charCodeAt(0) + 7 * (kind.length - 1)) & (SLOTS - 1)

interface Entry<A> {
  readonly kind: string
  readonly value: A
  readonly next: Entry<A> | undefined
}

/** A value for some kinds of token. A grammar looks up each token about twice, which in a `Map` took a tenth of a parse. */
export class KindTable<A> {
  readonly #slots: Array<Entry<A> | undefined> = Array.from({ length: SLOTS })

  /** Of two entries for one kind, the later counts. */
  constructor(entries: Iterable<readonly [kind: string, value: A]>) {
    for (const [kind, value] of entries) this.#slots[slotOf(kind)] = { kind, value, next: this.#slots[slotOf(kind)] }
  }

  get(kind: string): A | undefined {
    let entry = this.#slots[slotOf(kind)]
    while (entry !== undefined && entry.kind !== kind) entry = entry.next
    return entry?.value
  }
}
