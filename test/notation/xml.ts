import { JSDOM } from "jsdom"
import { expect } from "vitest"

export const { window } = new JSDOM()

/** A document that must be well-formed. */
export const xml = (text: string): Document => {
  const document = new window.DOMParser().parseFromString(text, "application/xml")
  expect(document.querySelector("parsererror")).toBeNull()
  return document
}
