// Reads as much of a page's markup as the dev server needs to find its scripts.

const ATTRIBUTES = `(?:"[^"]*"|'[^']*'|[^"'>])*`;
const ATTRIBUTE = /([^\s=/]+)(?:\s*=\s*(?:"([^"]*)"|'([^']*)'|(\S*)))?/g;

/** Comments, other tags and elements whose content does not run are matched too, so that they are stepped over. */
export const MARKUP = new RegExp(
  `<!--.*?-->|<(script|textarea|template|noscript|style|title|xmp|svg)(?=[\\s>])(${ATTRIBUTES})(?<!/)>(.*?)</\\1\\s*>|<[a-z]${ATTRIBUTES}>`,
  "gis",
);

export function attributesOf(text: string): Map<string, string> {
  return new Map(
    [...text.matchAll(ATTRIBUTE)].map(([, name, ...values]) => [name.toLowerCase(), values.join("")]),
  );
}

export function withoutAttributes(text: string, names: readonly string[]): string {
  return text.replace(ATTRIBUTE, (whole, name: string) => (names.includes(name.toLowerCase()) ? "" : whole));
}
