import { originalPosition, readSourceMap } from "../../rewrite/source-map.js";

export interface ModuleGraph {
  getModuleByUrl(
    url: string,
  ): Promise<{ file: string | null; transformResult: { map: unknown } | null } | undefined>;
}

const URL_IN_FRAME = /https?:\/\/[^/\s]+(\/\S*):(\d+):(\d+)/;

/** Turns the URLs in a page's stack into places in the user's sources. */
export async function placePageStack(stack: string, modules: ModuleGraph): Promise<string> {
  const frames = stack.split("\n").map(async (frame) => {
    const [whole, url, line, column] = frame.match(URL_IN_FRAME) ?? [];
    const module = url === undefined ? undefined : await modules.getModuleByUrl(url);
    const map = module?.transformResult?.map as { version: number } | undefined;
    const found =
      map?.version && module?.file && originalPosition(readSourceMap(map, module.file), +line, +column);
    return found ? frame.replace(whole as string, () => `${found.file}:${found.line}`) : frame;
  });
  return (await Promise.all(frames)).join("\n");
}
