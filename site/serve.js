// npm run site. Serves site/dist on loopback only, which VitePress's own preview does not do.
import { existsSync } from "node:fs"
import { preview } from "../scripts/vite.js"

if (existsSync("site/dist/index.html")) {
  const server = await preview({ configFile: false, root: "site", appType: "mpa", preview: { host: "127.0.0.1" } })
  server.printUrls()
} else {
  console.error("There is no site yet. Run: npm run site:build")
  process.exitCode = 1
}
