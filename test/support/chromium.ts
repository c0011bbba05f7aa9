import { existsSync } from "node:fs"
import { delimiter, join } from "node:path"
import { type Browser, chromium } from "playwright-core"

const OFFLINE = ["--disable-quic", "--disable-background-networking", "--disable-component-update"]

/** Starts the Chromium that `CHROMIUM` names, or the one on the `PATH`. */
export const launchChromium = (args: ReadonlyArray<string>): Promise<Browser> => {
  const executablePath =
    process.env.CHROMIUM ??
    process.env
      .PATH!.split(delimiter)
      .flatMap((directory) => ["chromium", "chromium-browser", "google-chrome"].map((name) => join(directory, name)))
      .find((path) => existsSync(path))
  if (executablePath === undefined) throw new Error("Install Chromium, or set CHROMIUM to its path")
  return chromium.launch({ executablePath, args: [...OFFLINE, ...args] })
}
