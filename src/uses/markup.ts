// The functions that a framework's compiler turns markup into, and the properties by which a page shows a value.

/** What an argument is. A style raises for a deferred exception only. */
export type Shown = "value" | "style" | "attributes";

/** For the arguments from the first on. With `ofHost`, the first names the element, and the last sort repeats. */
export interface MarkupCall {
  readonly shows: readonly (Shown | undefined)[];
  readonly ofHost?: true;
  /** It joins records of attributes, which are shown if its result is. */
  readonly merges?: true;
}

const _ = undefined;
const calls = (names: string, call: MarkupCall): [string, MarkupCall][] =>
  names.split(" ").map((name) => [name, call]);

const WITH_CHILDREN: MarkupCall = { shows: [_, "attributes", "value"], ofHost: true };

/** Any library may provide these. */
export const JSX_FACTORIES: ReadonlyMap<string, MarkupCall> = new Map([
  ...calls("jsx jsxs jsxDEV", { shows: [_, "attributes", _], ofHost: true }),
  ...calls("createElement h", WITH_CHILDREN),
]);

const VUE = new Map([
  ...calls("createElementVNode createElementBlock createVNode createBlock", {
    shows: [_, "attributes", _],
    ofHost: true,
  }),
  ...calls("toDisplayString ssrInterpolate", { shows: ["value"] }),
  ...calls("normalizeStyle ssrRenderStyle", { shows: ["style"] }),
  ...calls("ssrRenderAttr ssrRenderDynamicAttr", { shows: [_, "value"] }),
  ...calls("mergeProps normalizeProps guardReactiveProps", { shows: [], merges: true }),
  ...calls("ssrRenderAttrs", { shows: ["attributes"] }),
]);

const SVELTE = new Map([
  ...calls("escape stringify", { shows: ["value"] }),
  ...calls("set_text set_value attr", { shows: [_, "value"] }),
  ...calls("set_attribute set_xlink_attribute", { shows: [_, _, "value"] }),
  ...calls("set_style", { shows: [_, "style", _, "style"] }),
  ...calls("attr_style", { shows: ["style", "style"] }),
  ...calls("attribute_effect", { shows: [_, "attributes"] }),
  ...calls("attributes", { shows: ["attributes"] }),
]);

export const MARKUP_BY_MODULE: ReadonlyMap<string, ReadonlyMap<string, MarkupCall>> = new Map([
  ["vue", VUE],
  ["vue/server-renderer", VUE],
  ["svelte/internal/client", SVELTE],
  ["svelte/internal/server", SVELTE],
]);

/** A node makes text of what is assigned to these. */
export const TEXT_PROPERTIES: readonly string[] = ["textContent", "innerText", "innerHTML", "nodeValue"];

/** These attributes are the framework's own, and are not shown. */
export const UNSHOWN: readonly string[] = ["key", "ref"];
