// Checks the links of a built site. VitePress checks only that a page exists, and not its anchors or the playground.
import { existsSync, readdirSync, readFileSync } from "node:fs"
import { join } from "node:path"

const ORIGIN = "https://site.invalid"

/** The links within a folder of HTML that lead to no file, or to no element in it. */
export const deadLinks = (folder) => {
  const files = readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((file) => file.endsWith(".html"))
  const pages = new Map(files.map((file) => [join(folder, file), readFileSync(join(folder, file), "utf8")]))
  const isAlive = ({ hash, origin, pathname }) => {
    if (origin !== ORIGIN) return true
    const path = join(folder, decodeURIComponent(pathname), pathname.endsWith("/") ? "index.html" : "")
    return hash === "" ? existsSync(path) : pages.get(path)?.includes(`id="${decodeURIComponent(hash.slice(1))}"`)
  }
  return files.flatMap((file) =>
    Array.from(pages.get(join(folder, file)).matchAll(/<[^>]* (?:href|src)="([^"]*)"/g), ([, link]) => link)
      .filter((link) => !isAlive(new URL(link, `${ORIGIN}/${file}`)))
      .map((link) => `${link} in ${file}`)
  )
}
