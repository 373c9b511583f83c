const KEY: unique symbol = Symbol.for("snan.shared.1");

function sharedValues(): Record<string, unknown> {
  const host = globalThis as { [KEY]?: Record<string, unknown> };
  if (!host[KEY]) Object.defineProperty(host, KEY, { value: {} });
  return host[KEY] as Record<string, unknown>;
}

/**
 * One value per thread, whichever copy of the package asks first. Other releases read these values too,
 * so their shapes may gain members but never lose or change one.
 */
export function threadWide<T>(name: string, create: () => T): T {
  const values = sharedValues();
  values[name] ??= create();
  return values[name] as T;
}

/** With `global`, asks the copies of the package that another realm has loaded. */
export function peekThreadWide<T>(name: string, global: object = globalThis): T | undefined {
  return (global as { [KEY]?: Record<string, T> })[KEY]?.[name];
}
