// Makes the report's markup into nodes of the page.
import type { Markup } from "../../trace/report/html/markup.js";

/** Parses nothing, so it works under Trusted Types. */
export function toElement({ tag, attributes, children }: Markup): HTMLElement {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children.map((child) => (typeof child === "string" ? child : toElement(child))));
  return made;
}
