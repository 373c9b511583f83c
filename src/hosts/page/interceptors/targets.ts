// Remembers which of a page's elements got an infinity, and which got a NaN whose site is only a guess.

const MAX_PER_USE = 8;
const MAX_USES = 100;

/** Nodes that got a NaN which may have been any of several sites'. */
export const guessedTargets = new WeakSet<object>();

/** By the `how` of the use. An infinity has no tag, so no site can be asked. */
const infinite = new Map<string, WeakRef<object>[]>();
let isPaused = false;

export function addInfiniteTarget(how: string, node: object | undefined): void {
  if (!node || isPaused || (infinite.size >= MAX_USES && !infinite.has(how))) return;
  const held = infinite.get(how) ?? [];
  if (!held.some((one) => one.deref() === node))
    infinite.set(how, [...held.slice(1 - MAX_PER_USE), new WeakRef(node)]);
}

export function infiniteTargets(how: string): readonly WeakRef<object>[] {
  return infinite.get(how) ?? [];
}

/** For the tracer's own elements, which quote infinities. */
export function withoutTargets(action: () => void): void {
  isPaused = true;
  try {
    action();
  } finally {
    isPaused = false;
  }
}
