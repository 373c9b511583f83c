// Sends a page's reports to the run that started its dev server. A test may leave the page at any moment, so a
// report holds the page up until it has arrived.

import type { GapRecord, TraceRecord } from "../../trace/model/records.js";
import { findings } from "../../trace/runtime/findings.js";
import { OWN_SCRIPT, requestNow } from "./fetch.js";
import type { Send } from "./reporter.js";
import { noteHandlers } from "./scripts.js";
import { REPORT_PATH } from "./settings.js";

const LOST: GapRecord = { type: "gap", isLoss: true, reason: "A page's report could not be sent whole." };

// Taken now, before the program can mock them.
const { stringify } = JSON;
const { fetch: request } = globalThis;

/** Each report under one address takes the place of the one before. */
function newAddress(secret: string): string {
  const id = crypto.getRandomValues(new BigUint64Array(1))[0].toString(16).padStart(16, "0");
  // A proxy that serves this script forwards the paths beside it.
  const beside = OWN_SCRIPT?.startsWith("http") ? OWN_SCRIPT : location.href;
  return new URL(`.${REPORT_PATH}?secret=${secret}&page=${id}`, beside).href;
}

/** Without a referrer policy of its own, a request may not name its origin. */
function sendLater(url: string, records: readonly TraceRecord[]): Promise<boolean> {
  const sending = request(url, {
    method: "POST",
    body: stringify(records),
    keepalive: true,
    referrerPolicy: "origin",
  });
  return sending.then(
    ({ ok }) => ok,
    () => false,
  );
}

/** Even a healthy page tells the run that it came, and what in it ran untraced. */
function signIn(secret: string): void {
  const url = newAddress(secret);
  void sendLater(url, []);
  function sendGaps(): void {
    noteHandlers();
    if (findings.gaps.size > 0) void sendLater(url, [...findings.gaps.values()]);
  }
  if (globalThis.document?.readyState === "complete") queueMicrotask(sendGaps);
  else globalThis.addEventListener?.("load", sendGaps);
}

export function joinRun(secret: string): Send {
  signIn(secret);
  const url = newAddress(secret);
  return async (records) => {
    if (!requestNow("POST", url, stringify(records)) && !(await sendLater(url, records)))
      void sendLater(url, [LOST]);
  };
}
