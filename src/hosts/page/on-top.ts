// Keeps the badge within reach. All that is outside a modal dialog is inert, so it moves into one while that is open.

function isModal(node: Node): node is HTMLDialogElement {
  return node instanceof HTMLDialogElement && node.matches(":modal");
}

/** The focus tells which of several is on top, and leads to one inside a shadow root. */
function topModal(): Element | undefined {
  let focused = document.activeElement;
  while (focused?.shadowRoot?.activeElement) focused = focused.shadowRoot.activeElement;
  let node: Node | null = focused;
  while (node && !isModal(node))
    node = node instanceof ShadowRoot ? node.host : ((node as Element).assignedSlot ?? node.parentNode);
  return node ?? [...document.querySelectorAll("dialog")].findLast(isModal);
}

/** Puts `host` in the page, until the returned function is called. */
export function keepOnTop(host: HTMLElement): () => void {
  const stopping = new AbortController();
  const { signal } = stopping;
  function place(): void {
    const modal = topModal() ?? (host.isConnected && isModal(host.parentNode as Node) && host.parentElement);
    const parent = modal || document.documentElement;
    if (host.parentNode === parent) return;
    host.popover = modal ? "manual" : null;
    parent.append(host);
    if (!modal) return;
    // As a popover it is neither clipped nor moved by the dialog's own styles.
    host.showPopover?.();
    modal.addEventListener("close", place, { signal, once: true });
  }
  const observer = new MutationObserver((changes) => {
    const wasDialogRemoved = host.popover && !host.isConnected;
    if (wasDialogRemoved || changes.some(({ type }) => type === "attributes")) place();
  });
  observer.observe(document, { subtree: true, childList: true, attributeFilter: ["open"] });
  document.addEventListener("focusin", place, { signal, capture: true });
  place();
  return () => {
    stopping.abort();
    observer.disconnect();
    host.remove();
  };
}
