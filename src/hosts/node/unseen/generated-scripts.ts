// Finds the rewritten text of a stack frame in generated code, which has no file's name to go by.
import { createRequire } from "node:module";
import { generated } from "../../../trace/runtime/generated/texts.js";
import type { RewrittenText } from "./rewritten-texts.js";

const byHash = new Map<string, RewrittenText>();
const unhashed = generated.scripts.values();
let hashed = 0;

export function generatedTextOf(site: NodeJS.CallSite): RewrittenText | undefined {
  if (generated.scripts.size === 0 || !site.isEval?.()) return undefined;
  for (; hashed < generated.scripts.size; hashed++) {
    // Loaded late, since it would slow every start.
    const { createHash }: typeof import("node:crypto") = createRequire(process.execPath)("node:crypto");
    const code = unhashed.next().value as string;
    byHash.set(createHash("sha256").update(code).digest("hex"), { code });
  }
  return byHash.get(site.getScriptHash());
}

/** Ends the function that is put round an expression at the top level of an `eval`. */
const END_OF_WRAPPER = "return v}})";

/** Whether the frame only calls that function, whose own frame stands for it. */
export function callsWrapper(site: NodeJS.CallSite): boolean {
  return generatedTextOf(site)?.code.endsWith(END_OF_WRAPPER, site.getPosition()) === true;
}
