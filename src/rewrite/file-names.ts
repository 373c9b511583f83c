/** A file URL as a path, without `node:url`, which browsers lack. */
export function asPath(file: string): string {
  if (!file.startsWith("file:///")) return file;
  const path = file.slice("file://".length).replace(/^\/(?=[A-Za-z]:)/, "");
  try {
    return decodeURIComponent(path);
  } catch {
    return path;
  }
}
