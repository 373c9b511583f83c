// Builds trees of elements, which become a file's text or a page's nodes. A string in one is only ever text.
import { printable } from "../../../terminal/text.js";

export interface Markup {
  readonly tag: string;
  readonly attributes: Readonly<Record<string, string>>;
  readonly children: readonly (Markup | string)[];
}

type Child = Markup | string | false | undefined;

/** `selector` is a tag with any classes, such as `p.note`. */
export function element(
  selector: string,
  children: readonly Child[],
  attributes: Record<string, string> = {},
): Markup {
  const [tag, ...classes] = selector.split(".");
  return {
    tag,
    attributes: classes.length > 0 ? { class: classes.join(" "), ...attributes } : attributes,
    children: children.flatMap((child): (Markup | string)[] =>
      !child ? [] : [typeof child === "string" ? printable(child) : child],
    ),
  };
}

function escaped(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

export function toHtml(node: Markup | string): string {
  if (typeof node === "string") return escaped(node);
  const attributes = Object.entries(node.attributes).map(([name, value]) => ` ${name}="${escaped(value)}"`);
  return `<${node.tag}${attributes.join("")}>${node.children.map(toHtml).join("")}</${node.tag}>`;
}
