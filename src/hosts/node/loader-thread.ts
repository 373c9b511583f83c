// The asynchronous module hooks, for Node versions without `registerHooks`.
import type { InitializeHook, LoadHook } from "node:module";
import type { Settings } from "./settings.js";
import { createTransform, type Transform, transformLoaded } from "./transform.js";

let transform: Transform;

export const initialize: InitializeHook<{ settings?: Settings; mapsStacks: boolean }> = ({
  settings,
  mapsStacks,
}) => {
  transform = createTransform(settings, () => mapsStacks);
};

export const load: LoadHook = async (url, context, nextLoad) =>
  transformLoaded(transform, url, await nextLoad(url, context));
