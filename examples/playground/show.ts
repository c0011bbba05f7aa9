// Puts answers and errors on the page.
import type { Parser } from "effect-expr"
import { byId, create } from "./dom.ts"
import type { Answer, Part } from "./messages.ts"

const nodeFor = (part: Part): Node | string => {
  if (typeof part === "string") return part
  return "note" in part ? create("small", {}, part.note) : create("span", { innerHTML: part.markup })
}

export const showAnswer = (id: string, { lines }: Answer): void =>
  byId(id).replaceChildren(...lines.map((parts) => create("div", {}, ...parts.map(nodeFor))))

/** Scrolls to the middle of what is too wide, which is about where a tree has its root. */
export const centre = (element: HTMLElement): void => {
  element.scrollLeft = (element.scrollWidth - element.clientWidth) / 2
}

/** Underlines a span of the typed text. An empty message clears the error. */
export const showError = (message: string, span?: Parser.Span): void => {
  const input = byId<HTMLTextAreaElement>("formula")
  const text = `${input.value} `
  const { end, start } = span ?? { start: 0, end: 0 }
  const stop = Math.max(end, start + 1)
  const parts = span ? [text.slice(0, start), create("mark", {}, text.slice(start, stop)), text.slice(stop)] : [text]
  byId("marks").replaceChildren(...parts)
  byId("error").textContent = message
  input.ariaInvalid = String(message !== "")
}
