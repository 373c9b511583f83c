// Remembers which of a page's nodes show a NaN or an infinity, and whose it is, for as long as they do.

/** By the `siteKey` of a NaN's site, or the words for an infinity's use: whether that is a guess. */
export type Owners = Map<string, boolean>;

export interface Shown {
  readonly owners: Owners;
  /** For text: what the node must still hold. */
  readonly word?: string;
  /** Asked when the element is framed, since a framework tells whose it is only after it has set the text. */
  ownersOn?(element: Element): Owners | undefined;
}

const MAX_NODES = 5000;

/** For each node, by the place in it, such as its text or an attribute. */
const shown = new WeakMap<object, Map<string, Shown>>();
const nodes = new Set<WeakRef<Node>>();

export function showsAnything(node: unknown): boolean {
  return shown.has(node as object);
}

function makeRoom(): void {
  for (const held of nodes) {
    const node = held.deref();
    if (node?.isConnected && nodes.size < MAX_NODES / 2) continue;
    nodes.delete(held);
    if (node) shown.delete(node);
  }
}

/** Without `what`, that place has been given a good value. */
export function setShown(node: Node, place: string, what?: Shown): void {
  if (what && !shown.has(node)) {
    if (nodes.size >= MAX_NODES) makeRoom();
    nodes.add(new WeakRef(node));
    shown.set(node, new Map());
  }
  if (what) shown.get(node)?.set(place, what);
  else shown.get(node)?.delete(place);
}

export function shownAt(node: Node, place: string): Shown | undefined {
  return shown.get(node)?.get(place);
}

/** The elements that show something now. A text node has no box of its own, so its parent stands for it. */
export function showingElements(): Map<Element, Owners> {
  const elements = new Map<Element, Owners>();
  for (const held of nodes) {
    const node = held.deref();
    const element = node?.isConnected && (node instanceof Element ? node : node.parentElement);
    if (!node) nodes.delete(held);
    if (!element) continue;
    for (const { owners, word, ownersOn } of shown.get(node)?.values() ?? []) {
      if (word !== undefined && !node.textContent?.includes(word)) continue;
      const all: Owners = elements.get(element) ?? new Map();
      for (const [key, isGuess] of ownersOn?.(element) ?? owners)
        all.set(key, isGuess && all.get(key) !== false);
      if (all.size > 0) elements.set(element, all);
    }
  }
  return elements;
}
