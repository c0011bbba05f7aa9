// A slider for each parameter. A name keeps its position while it is out of the formula.
import { create } from "./dom.ts"

const positions = new Map<string, number>()

export const positionOf = (name: string): number => positions.get(name) ?? 1

export const slider = (name: string, onMove: () => void): HTMLElement => {
  const value = String(positionOf(name))
  const shown = create("span", { ariaHidden: "true" }, value)
  const range = create("input", { type: "range", min: "-5", max: "5", step: "0.1", value })
  range.addEventListener("input", () => {
    positions.set(name, range.valueAsNumber)
    shown.textContent = range.value
    onMove()
  })
  return create("label", {}, name, range, shown)
}
