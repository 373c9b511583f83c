// Takes the reports that pages send to the run which started their dev server. They come to that server's own port,
// so nothing new listens, and no policy of the page's stands in the way.

import { timingSafeEqual } from "node:crypto";
import type { IncomingMessage, ServerResponse } from "node:http";
import net from "node:net";
import { resolve, sep } from "node:path";
import { isObject } from "../../../core/engine/values.js";
import { threadWide } from "../../../core/thread-wide.js";
import { parseStack } from "../../../trace/model/frames.js";
import { isUsersFile } from "../../../trace/model/owners.js";
import type { TraceRecord } from "../../../trace/model/records.js";
import { noteCaveat, noteGap } from "../../../trace/runtime/gaps.js";
import { intercept } from "../../../trace/runtime/intercept.js";
import { REPORT_PATH } from "../../page/settings.js";
import { recordsIn } from "../../shared/page-message.js";
import { isScript } from "../../shared/scripts.js";
import type { Settings } from "../processes/settings.js";
import { enclosingSettings, foldersInRepository } from "../processes/settings.js";
import { replacePage } from "./journal.js";

/** Carries the run's secret to a loader that the dev server starts without Node's help, as Turbopack does. */
export const SECRET_VARIABLE = "SNAN_PAGES";

const MAX_BYTES = 8 * 2 ** 20;
/** Past this, a run takes no more pages that have findings, and says that it is incomplete. */
const MAX_TOTAL_BYTES = 2 ** 29;
const LOOPBACK = /^(127\.|::1$|::ffff:127\.)/;
const PAGE_ID = /^[\da-f]{16}$/;
const [TAKEN, MALFORMED, FORBIDDEN, TOO_LARGE] = [204, 400, 403, 413];

const thread = threadWide("pages of a run", () => ({ isReceiving: false, bytes: 0 }));

function isSame(given: string | null, secret: string): boolean {
  const [a, b] = [given ?? "", secret].map((text) => Buffer.from(text));
  return a.length === b.length && timingSafeEqual(a, b);
}

function isOwnOrigin({ headers: { origin = "", host, ...rest } }: IncomingMessage): boolean {
  // A proxy may have rewritten the host, but the browser knows.
  if (rest["sec-fetch-site"] === "same-origin") return true;
  return [host, rest[":authority"], rest["x-forwarded-host"]].includes(origin.replace(/^https?:\/\//, ""));
}

/** Gives `undefined` as soon as it is too long. */
async function bodyOf(request: IncomingMessage): Promise<string | undefined> {
  if (Number(request.headers["content-length"]) > MAX_BYTES) return undefined;
  const chunks: Buffer[] = [];
  let length = 0;
  for await (const chunk of request.iterator({ destroyOnReturn: false })) {
    length += chunk.length;
    if (length > MAX_BYTES) return undefined;
    chunks.push(chunk);
  }
  return Buffer.concat(chunks).toString();
}

function filesIn(value: unknown): string[] {
  return Object.entries(isObject(value) ? value : {}).flatMap(([key, part]): string[] => {
    if (typeof part !== "string") return filesIn(part);
    if (key === "stack") return parseStack(part).flatMap(({ file }) => file ?? []);
    return key === "file" ? [part] : [];
  });
}

/** A page may name any file, and only the project's scripts may be quoted to whoever reads the report. */
function withQuotableFiles(records: readonly TraceRecord[], root: string): TraceRecord[] {
  const top = foldersInRepository(root).at(-1) + sep;
  const isQuotable = (file: string): boolean =>
    (isScript(file) || file.endsWith(".html")) && (resolve(file).startsWith(top) || !isUsersFile(file));
  const withheld = [...new Set(filesIn(records))].filter((file) => !isQuotable(file));
  return [...records, ...withheld.map((file) => ({ type: "text", file, isWithheld: true }) as const)];
}

async function take(request: IncomingMessage, query: URLSearchParams, settings: Settings): Promise<number> {
  const page = query.get("page") ?? "";
  const isLocal = LOOPBACK.test(request.socket.remoteAddress ?? "");
  if (!isSame(query.get("secret"), settings.secret) || request.method !== "POST" || !PAGE_ID.test(page))
    return FORBIDDEN;
  if (!isLocal || !isOwnOrigin(request)) {
    noteCaveat(
      "A page on another origin or machine than its dev server's was refused, and so was not checked.",
    );
    return FORBIDDEN;
  }
  const body = await bodyOf(request);
  thread.bytes += body?.length ?? 0;
  if (body === undefined || thread.bytes > MAX_TOTAL_BYTES) {
    noteGap({
      type: "gap",
      isLoss: body !== undefined || undefined,
      reason: "A page's report was too large, and was refused.",
    });
    return TOO_LARGE;
  }
  try {
    replacePage(settings.journal, page, withQuotableFiles(recordsIn(JSON.parse(body)), settings.root));
    return TAKEN;
  } catch (error) {
    if (!(error instanceof SyntaxError || error instanceof TypeError || error instanceof RangeError))
      throw error;
    noteCaveat("A page's report was malformed, and was refused.");
    return MALFORMED;
  }
}

/** Has every server of this thread answer the pages' reports, ahead of its own handlers. */
export function receivePages(settings: Settings): void {
  if (thread.isReceiving) return;
  thread.isReceiving = true;
  intercept(net.Server.prototype, "emit", (emit, self, args) => {
    const [event, request, response] = args as [string, IncomingMessage, ServerResponse];
    const [path, query] = (event === "request" && request?.url?.split("?")) || [];
    if (!query || !path.endsWith(REPORT_PATH)) return Reflect.apply(emit, self, args);
    take(request, new URLSearchParams(query), settings).then(
      (status) =>
        response
          .writeHead(
            status,
            status === TOO_LARGE && request.httpVersionMajor < 2 ? { connection: "close" } : {},
          )
          .end(),
      // The page went away in the middle of its request.
      () => response.destroy(),
    );
    return true;
  });
}

/** For a bundler's plugin: the secret for its pages, if it runs in a run. */
export function joinPagesToRun(): string | undefined {
  const run = enclosingSettings();
  if (run) receivePages(run);
  return run?.secret ?? process.env[SECRET_VARIABLE];
}
