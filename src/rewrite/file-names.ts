// One spelling for each file, without `node:url`, which browsers lack.

const IS_WINDOWS = (globalThis as { process?: { platform?: string } }).process?.platform === "win32";
const FILE_URL = /^file:\/\/(?:localhost(?=\/))?([^/]*)(\/.*)$/s;
const DRIVE_OR_SHARE = /^(?:[A-Za-z]:[\\/]|\/\/[^/])/;

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

function fromUrl(file: string, isWindows: boolean): string {
  const [, server, path] = FILE_URL.exec(file) ?? [];
  if (path === undefined) return file;
  if (server) return isWindows ? `//${server}${decoded(path)}` : file;
  return decoded(path).replace(/^\/(?=[A-Za-z]:)/, "");
}

/** A file URL or a path, as that system spells the path. */
export function pathOn(file: string, isWindows: boolean): string {
  const path = fromUrl(file, isWindows);
  return isWindows && DRIVE_OR_SHARE.test(path) ? path.replaceAll("/", "\\") : path;
}

export function asPath(file: string): string {
  return pathOn(file, IS_WINDOWS);
}

/** Bundlers spell `root` with slashes, even on Windows, where a source map's files have backslashes. */
export function withoutRoot(text: string, root: string): string {
  return text.replaceAll(`${root}/`, "").replaceAll(pathOn(`${root}/`, true), "");
}
