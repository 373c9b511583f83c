// The text that each traced file was run as, by which a column in a stack is moved back to where it was.
import { threadWide } from "../../../core/thread-wide.js";

export interface RewrittenText {
  readonly code: string;
  /** Where `node:vm` was told that the text starts. */
  readonly lineOffset?: number;
  readonly columnOffset?: number;
}

interface Texts {
  readonly byFile: Map<string, RewrittenText>;
  /** Asked for a file that was rewritten in another thread. */
  lookUp?: (file: string) => string | undefined;
}

export const rewrittenTexts: Texts = threadWide("rewritten texts", () => ({ byFile: new Map() }));

/** `file` is a path, or the name given to `node:vm`. */
export function rememberRewritten(file: string, text: RewrittenText): void {
  rewrittenTexts.byFile.set(file, text);
}
