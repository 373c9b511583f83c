// Wraps the constructors of the `WebAssembly` object, so that the tracer sees what a program makes with them.

/** The `WebAssembly` object of some realm. */
export type Api = typeof WebAssembly;

/** Wraps a constructor, so that `instanceof` and `.constructor` still agree. */
export function interceptNew(
  api: Api,
  name: "Module" | "Instance" | "Table" | "Global",
  trap: (construct: (...args: unknown[]) => object, args: unknown[]) => object,
): void {
  const Original: new (...args: never[]) => object = api[name];
  const wrapper: typeof Original = new Proxy(Original, {
    construct: (_target, args, newTarget) =>
      trap((...actual) => Reflect.construct(Original, actual, newTarget), args),
  });
  Object.assign(api, { [name]: wrapper });
  Original.prototype.constructor = wrapper;
}
