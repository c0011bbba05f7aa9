// The formula in the URL. It is in the fragment, which is never sent to a server.

/** Browsers ignore or refuse a page that rewrites its address at every key. */
const PAUSE = 300

let timer: number | undefined

export const formulaIn = (url: string): string | null => new URLSearchParams(new URL(url).hash.slice(1)).get("formula")

/** Adds nothing to the history, so that Back leaves the page. */
export const keepInAddress = (formula: string): void => {
  clearTimeout(timer)
  timer = window.setTimeout(() => history.replaceState(null, "", `#${new URLSearchParams({ formula })}`), PAUSE)
}
