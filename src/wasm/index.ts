export { link, type SnanImports } from "./link.js";
export type { LinkedException } from "./table.js";
