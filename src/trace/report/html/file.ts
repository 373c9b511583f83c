import type { Report } from "../model.js";
import { toHtml } from "./markup.js";
import { viewOf } from "./view.js";

/** One file that works offline. Its policy lets nothing run and nothing load. */
export function htmlFileOf(report: Report): string {
  const { body, style } = viewOf(report);
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>snan report</title>
<style>${style}</style>
${toHtml(body)}
</html>
`;
}
