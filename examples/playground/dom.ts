import { Result } from "effect"

export const byId = <A extends HTMLElement = HTMLElement>(id: string): A => document.getElementById(id) as A

export const create = <Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]>,
  ...children: Array<Node | string>
): HTMLElementTagNameMap[Tag] => {
  const element = Object.assign(document.createElement(tag), properties)
  element.append(...children)
  return element
}

/** Shows markup from the library, which escapes names, or else an error as text. */
export const showMarkup = (id: string, markup: Result.Result<string, { readonly message: string }>): void => {
  if (Result.isSuccess(markup)) byId(id).innerHTML = markup.success
  else byId(id).textContent = markup.failure.message
}
