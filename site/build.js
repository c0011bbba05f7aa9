// npm run site:build. Gathers the README, the manual, the examples and the reference in site/pages, builds those with
// VitePress into site/dist, adds the playground, and fails on a dead link.
import { cpSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs"
import { dirname, extname, posix } from "node:path"
import { build as buildPages } from "vitepress"
import { build as buildApp } from "../scripts/vite.js"
import { deadLinks } from "./links.js"
import { referencePages } from "./reference.js"

const [PAGES, DIST] = ["site/pages", "site/dist"]
for (const folder of [PAGES, DIST]) rmSync(folder, { recursive: true, force: true })

const write = (path, text) => {
  mkdirSync(dirname(`${PAGES}/${path}`), { recursive: true })
  writeFileSync(`${PAGES}/${path}`, text)
}

const LINK = /\[([^\]]*)\]\((?!https:|#)([^)#]+)(#[^)]*)?\)/g
const added = new Set()

/** Adds a file of the repository to the site, with all that it links to, and gives the path of its page. */
const add = (file) => {
  const type = extname(file).slice(1)
  const page = file === "README.md" ? "index.md" : type === "md" || type === "png" ? file : `${file}.md`
  if (added.has(file)) return page
  added.add(file)
  if (type === "png") cpSync(file, `${PAGES}/${file}`)
  else if (type === "md") write(page, withLinksToPages(readFileSync(file, "utf8"), file))
  else write(page, `---\nsearch: false\n---\n# ${file}\n\n\`\`\`\`${type}\n${readFileSync(file, "utf8")}\`\`\`\``)
  return page
}

/** A link to a public module leads to its reference, and there to the export that the link's text names. */
const withLinksToPages = (text, file) =>
  text.replace(LINK, (_, title, path, anchor = "") => {
    const target = posix.join(posix.dirname(file), path)
    if (!existsSync(target)) throw new Error(`Dead link: ${path} in ${file}`)
    const module = /^src\/(\w+)\.ts$/.exec(target)?.[1]
    if (module === undefined) return `[${title}](/${add(target)}${anchor})`
    return `[${title}](/reference/${module}.md${title.includes(".") ? `#${title.replaceAll("`", "")}` : ""})`
  })

add("README.md")
for (const [module, text] of await referencePages()) write(`reference/${module}.md`, text)
await buildPages("site")

await buildApp({
  root: "examples/playground",
  base: "./",
  logLevel: "error",
  build: { outDir: `../../${DIST}/playground` },
  plugins: [{ name: "manual", transformIndexHtml: (html) => html.replace("</nav>", '<a href="../">Manual</a></nav>') }]
})

const dead = deadLinks(DIST)
for (const link of dead) console.error(`Dead link: ${link}`)
process.exitCode = dead.length === 0 ? 0 : 1
