/** Whether a bundler's module ends up as JavaScript. `query` is what follows the `?` of its id. */
export function isScript(file: string, query = ""): boolean {
  if (/\b(raw|url|type=style)\b/.test(query)) return false;
  return /\.([cm]?[jt]sx?|vue|svelte|astro|mdx)$/.test(file) || /\.[jt]sx?$/.test(query);
}
