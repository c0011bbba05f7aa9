// The formula in the URL. It is in the fragment, which is never sent to a server.

/** Browsers ignore or refuse a page that rewrites its address at every key. */
const PAUSE = 300

let timer: number | undefined

const formulaIn = (url: string) => new URLSearchParams(new URL(url).hash.slice(1)).get("formula")

/** Gives the formula in the address, if there is one: now, and whenever the visitor goes to another. */
export const followAddress = (listener: (formula: string | null) => void): void => {
  addEventListener("hashchange", ({ newURL }) => {
    clearTimeout(timer)
    listener(formulaIn(newURL))
  })
  listener(formulaIn(location.href))
}

/** Adds nothing to the history, so that Back leaves the page. */
export const keepInAddress = (formula: string): void => {
  clearTimeout(timer)
  timer = window.setTimeout(() => history.replaceState(null, "", `#${new URLSearchParams({ formula })}`), PAUSE)
}
