/**
 * Decides whether each bar of `|x|` opens or closes. It closes if it follows an operand and a bar is open in the same
 * bracket.
 */
export class Bars {
  #open = 0
  #outer: Array<number> | undefined

  /** Whether a bar is open in the current bracket. */
  get inside(): boolean {
    return this.#open > 0
  }

  /** The kind of the next bar: `|(` if it opens, `|` if it closes. */
  next(afterOperand: boolean): string {
    const closes = afterOperand && this.inside
    this.#open += closes ? -1 : 1
    return closes ? "|" : "|("
  }

  enterBracket(): void {
    if (this.#open > 0) this.#outer ??= []
    this.#outer?.push(this.#open)
    this.#open = 0
  }

  leaveBracket(): void {
    this.#open = this.#outer?.pop() ?? 0
  }
}
