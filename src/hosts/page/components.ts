// Names the user's component that an element belongs to, from what frameworks leave on it in development.
import { parseStack, spotOfFrame } from "../../trace/model/frames.js";
import { isUsersFile } from "../../trace/model/owners.js";

interface Named {
  readonly displayName?: string;
  readonly name?: string;
  /** What `forwardRef` and `memo` wrap. */
  readonly render?: Named;
  readonly type?: Named;
}

interface Fiber {
  readonly type?: Named | string;
  readonly return?: Fiber;
  readonly _debugOwner?: Fiber;
  /** Where its JSX was written, up to React 18. */
  readonly _debugSource?: { readonly fileName: string };
  /** The same from React 19: a message, React's own frame, and then the writer's. */
  readonly _debugStack?: Error;
}

interface VueInstance {
  readonly type: { readonly __file?: string };
  readonly parent?: VueInstance;
}

interface Marked extends Element {
  readonly __vueParentComponent?: VueInstance;
  readonly __svelte_meta?: { readonly loc?: { readonly file: string } };
}

function nameOf(type: Named | string | undefined): string | undefined {
  if (!type || typeof type === "string") return undefined;
  return type.displayName || type.name || nameOf(type.render ?? type.type);
}

function isWrittenByUser({ _debugSource, _debugStack }: Fiber): boolean {
  const frames = parseStack(_debugStack?.stack).filter(spotOfFrame);
  const writer = _debugSource?.fileName ?? frames[1]?.text;
  // Past a limit, React gives every element one stack of its own.
  return writer !== undefined && !/node_modules|UnknownOwner/.test(writer);
}

function inReact(element: Element): string | undefined {
  const key = Object.keys(element).find((name) => name.startsWith("__reactFiber$"));
  let fiber: Fiber | undefined = key && Reflect.get(element, key);
  while (fiber && !isWrittenByUser(fiber)) fiber = fiber.return;
  const names = [nameOf(fiber?.type), nameOf(fiber?._debugOwner?.type)].filter(Boolean);
  return names.map((name) => `\`<${name}>\``).join(" in ") || undefined;
}

function inFile({ __vueParentComponent, __svelte_meta }: Marked): string | undefined {
  const files = [__svelte_meta?.loc?.file];
  for (let instance = __vueParentComponent; instance; instance = instance.parent)
    files.push(instance.type.__file);
  // A library's Vue components keep a bare file name.
  return files
    .find((file) => file?.includes("/") && isUsersFile(file))
    ?.split("/")
    .at(-1);
}

/** The nearest, since a chart library may draw its own elements inside a component's. */
export function componentOf(element: Element): string | undefined {
  try {
    for (let at: Element | null = element; at; at = at.parentElement) {
      const name = inReact(at) ?? inFile(at);
      if (name) return name;
    }
  } catch {
    // These are frameworks' private fields, which may change their shape.
  }
  return undefined;
}
