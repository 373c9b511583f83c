import { noteProxies } from "../proxies.js";

export function observePage(): void {
  noteProxies();
}
