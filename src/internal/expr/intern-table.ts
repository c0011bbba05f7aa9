/** The hash table behind interning. */
import { blank } from "./header.ts"

/** A hash set with open addressing. The caller supplies the hash and the test for equality. */
export class InternTable<A> {
  #slots: Array<A | undefined> = blank(32)
  #hashes: Array<number> = blank(32)
  size = 0

  /** The member for which `matches(member, probe)` holds, if there is one. */
  find<Probe>(hash: number, probe: Probe, matches: (member: A, probe: Probe) => boolean): A | undefined {
    const mask = this.#slots.length - 1
    for (let i = hash & mask; ; i = (i + 1) & mask) {
      const member = this.#slots[i]
      if (member === undefined || (this.#hashes[i] === hash && matches(member, probe))) return member
    }
  }

  /** Adds a value that `find` did not find. */
  add<B extends A>(hash: number, value: B): B {
    if (++this.size * 2 > this.#slots.length) this.#grow()
    this.#place(hash, value)
    return value
  }

  #place(hash: number, value: A): void {
    const mask = this.#slots.length - 1
    let i = hash & mask
    while (this.#slots[i] !== undefined) i = (i + 1) & mask
    this.#slots[i] = value
    this.#hashes[i] = hash
  }

  #grow(): void {
    const [slots, hashes] = [this.#slots, this.#hashes]
    this.#slots = blank(slots.length * 4)
    this.#hashes = blank(slots.length * 4)
    slots.forEach((value, i) => {
      if (value !== undefined) this.#place(hashes[i], value)
    })
  }
}
