import { readdirSync, readFileSync } from "node:fs"
import { defineConfig } from "vitepress"

const read = (path) => readFileSync(path, "utf8")

/** The menu follows the tables under "Manual" in the README. */
const manual = read("README.md")
  .split(/^## /m)
  .find((section) => section.startsWith("Manual"))
  .split(/^### /m)
  .slice(1)
  .map((group) => ({
    text: group.split("\n")[0],
    items: Array.from(group.matchAll(/\[(.)([^\]]*)\]\((docs\/[\w-]+)\.md\)/g), ([, first, rest, path]) => ({
      text: first.toUpperCase() + rest,
      link: `/${path}`
    }))
  }))

const modules = readdirSync("site/pages/reference").map((file) => file.replace(".md", ""))

/** Anchors are those of GitHub, so that a link works in both places. The heading of an export is its own anchor. */
const slugify = (title) =>
  /^[A-Z]\w*\.\w+$/.test(title)
    ? title
    : title
        .toLowerCase()
        .replace(/[^\w -]/g, "")
        .replaceAll(" ", "-")

export default defineConfig({
  title: "effect-expr",
  description: JSON.parse(read("package.json")).description,
  srcDir: "pages",
  outDir: "dist",
  head: [["link", { rel: "icon", href: "data:," }]],
  markdown: {
    anchor: { slugify },
    // The pages are plain Markdown, in which braces and angle brackets are only text.
    html: false,
    attrs: { disable: true },
    config: (markdown) => {
      const { code_inline: render } = markdown.renderer.rules
      markdown.renderer.rules.code_inline = (...args) => render(...args).replace("<code", "<code v-pre")
    }
  },
  vite: { build: { chunkSizeWarningLimit: 2000 } },
  themeConfig: {
    nav: [
      { text: "Manual", link: "/docs/getting-started", activeMatch: "^/docs/" },
      { text: "Reference", link: "/reference/Formula", activeMatch: "^/reference/" },
      { text: "Playground", link: "/playground/index.html", target: "_self" }
    ],
    sidebar: {
      "/reference/": [{ text: "Modules", items: modules.map((text) => ({ text, link: `/reference/${text}` })) }],
      "/": manual
    },
    outline: [2, 3],
    search: { provider: "local" }
  }
})
