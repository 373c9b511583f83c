// Tells when one of Node's own modules is loaded, so that the tracer need load none just to wrap it.
import { createRequire } from "node:module";

type Listener = (exports: Record<string, { prototype?: object } | undefined>) => void;

const require = createRequire(import.meta.url);

/** Node adds each to `process.moduleLoadList`, whether `require`, `import` or `getBuiltinModule` asked for it. */
export function whenLoaded(listeners: Readonly<Record<string, Listener>>): void {
  const loaded: unknown = Reflect.get(process, "moduleLoadList");
  if (!Array.isArray(loaded)) return;
  const waiting = new Map(Object.keys(listeners).map((name) => [`NativeModule ${name}`, name]));
  const announce = (entry: string): void => {
    const name = waiting.get(entry);
    if (name === undefined) return;
    waiting.delete(entry);
    // An internal module is reached through the public one that it is part of.
    listeners[name](require(`node:${name.replace(/^internal\/(\w+).*/, "$1")}`));
  };
  // A new element is first looked for in the prototype.
  const watcher = new Proxy(Object.getPrototypeOf(loaded), {
    set(prototype, key, entry, list): boolean {
      const isSet = Reflect.set(prototype, key, entry, list);
      announce(entry);
      return isSet;
    },
  });
  Reflect.setPrototypeOf(loaded, watcher);
  loaded.forEach(announce);
}
