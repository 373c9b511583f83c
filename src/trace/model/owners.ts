// Says whose a file is: snan's, a package's or the user's.
import { threadWide } from "../../core/thread-wide.js";
import { asPath } from "../../rewrite/file-names.js";
import { type Frame, parseStack, spotOfFrame } from "./frames.js";
import type { Place, SiteDescription, Spot } from "./records.js";

const FOREIGN =
  /(^|[\\/])(node_modules[\\/]|\.yarn[\\/](cache|unplugged|releases|plugins|sdks)[\\/]|\.pnp\.(c?js|loader\.mjs)$)|^node:/;
/** A library that was copied into the project. */
const VENDORED = /(^|[\\/])(vendors?|third[_-]party)[\\/]([^\\/]+[\\/]){0,2}[^\\/]+\.min\.js$/;
const LOADER = "node:internal/modules/";
const PACKAGE = /.*node_modules[\\/](?:\.vite[\\/]deps[\\/])?((?:@[^\\/]+[\\/])?[^\\/:?]+)/s;

/** Each host records where its copy of snan lies. */
const snanFolders = threadWide("snan folders", () => new Set<string>());

const withSlashes = (file: string): string => file.replaceAll("\\", "/");

/** Takes the `dist` folder of a copy of snan, as a path or a URL, with a slash at its end. */
export function noteSnanFolder(folder: string): void {
  snanFolders.add(withSlashes(asPath(folder)));
}

/** `part` is a folder inside `dist`. */
export function isSnanFile(file: string | undefined, part = ""): boolean {
  const path = withSlashes(asPath(file ?? ""));
  for (const folder of snanFolders) if (path.startsWith(folder + part)) return true;
  return packageNameOf(path) === "snan" && path.includes(`/snan/dist/${part}`);
}

export function packageNameOf(file: string): string | undefined {
  return file.match(PACKAGE)?.[1];
}

export function isUsersFile(file: string): boolean {
  return !FOREIGN.test(file) && !VENDORED.test(file);
}

/** Whether the place is in the user's own files, and not in a package's. */
export function isUsersSpot({ file, generatedFile = file }: Pick<Spot, "file" | "generatedFile">): boolean {
  return isUsersFile(file) && isUsersFile(generatedFile);
}

export function isUsersBirth({ place, generatedFile }: SiteDescription & { place: Place }): boolean {
  return isUsersSpot({ file: place.file, generatedFile });
}

/** A package's own `NaN` or `0 / 0` is part of it, like any other constant. */
export function isPackageConstant(site: SiteDescription & { place: Place }): boolean {
  return site.isConstant === true && !isUsersBirth(site);
}

/** A frame of the user's own JavaScript. */
export function isUsersFrame(frame: Frame): boolean {
  const spot = spotOfFrame(frame);
  return spot !== undefined && isUsersSpot(spot) && !isSnanFile(spot.file);
}

/** Whether a stack reaches Node's loader before it reaches the user, whose line is then only a `require`. */
export function isOfLoading(stack: string | undefined): boolean {
  const isLoaders = (frame?: Frame): boolean => frame?.file?.startsWith(LOADER) === true;
  return isLoaders(parseStack(stack).find((frame) => isLoaders(frame) || isUsersFrame(frame)));
}
