// The project's Vite, for the site's scripts. Inside site/, the name "vite" means the older one that VitePress brings.
export { build, preview } from "vite"
