// How the dev server and the page both tell a page's scripts apart.

/** The `type` of a classic script. */
export const CLASSIC_TYPE = /^$|^(text|application)\/(x-)?(java|ecma)script$/i;

/** Ends a classic script that the plugin has seen, and that owns up to its own gaps. */
export const SEEN_MARK = "\n/* __snan */";
