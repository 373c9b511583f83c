// Folds a stack, so that the user's own frames are never lost among a package's.
import { counted } from "./terminal.js";

const MAX_OWN_FRAMES = 12;
/** A run of a package's frames this long keeps its first and its last. */
const SHORTEST_FOLDED = 4;

export interface Frame {
  readonly text: string;
  /** The frames that it stands for. */
  readonly folded?: readonly string[];
}

const PACKAGE = /.*node_modules[\\/](?:\.vite[\\/]deps[\\/])?((?:@[^\\/]+[\\/])?[^\\/:?]+)/;
const UNNAMED_WASM =
  /^(at )?(\S*\s?\(?)?wasm:\/\/|^at \S*wasm-function\[|^@.*wasm-function\[|^at \$?func\d+ /;

/** What the frame belongs to, unless it is the user's. */
function ownerOf(frame: string): string | undefined {
  const isUnnamed =
    /wasm-function\[/.test(frame) && UNNAMED_WASM.test(frame) && !/^at (?!\$?func\d|wasm:)\S+ \(/.test(frame);
  return isUnnamed
    ? "WebAssembly"
    : (frame.match(PACKAGE)?.[1] ?? (/<anonymous>\)$/.test(frame) ? "built-ins" : undefined));
}

function foldRun(run: readonly string[], shorten: (text: string) => string): Frame[] {
  const texts = run.map(shorten);
  if (run.length < SHORTEST_FOLDED) return texts.map((text) => ({ text }));
  const folded = texts.slice(1, -1);
  const owners = [...new Set(run.slice(1, -1).map(ownerOf))].slice(0, 3).join(", ");
  return [
    { text: texts[0] },
    { text: `… ${counted(folded.length, "frame")} in ${owners}`, folded },
    { text: texts[texts.length - 1] },
  ];
}

export function foldFrames(frames: readonly string[], shorten: (text: string) => string): Frame[] {
  const shown: Frame[] = [];
  const seen = new Set<string>();
  let run: string[] = [];
  let isRepeating = false;
  for (const frame of frames) {
    if (seen.size === MAX_OWN_FRAMES) break;
    if (ownerOf(frame) !== undefined) {
      run.push(frame);
      continue;
    }
    if (!seen.has(frame)) shown.push(...foldRun(run, shorten), { text: shorten(frame) });
    else if (!isRepeating) shown.push({ text: "… and again, by recursion" });
    isRepeating = seen.has(frame);
    seen.add(frame);
    run = [];
  }
  return [...shown, ...foldRun(run, shorten)];
}
