// Prints a file's arrays as they come, so that memory does not grow with their number.
import { once } from "node:events";
import { counted, printable } from "../../terminal/text.js";
import type { Part } from "./contents.js";
import { asJson, asText } from "./findings.js";

export async function print(text: string): Promise<void> {
  const { stdout } = process;
  // main.ts deals with a failure to print.
  if (!stdout.write(text) && stdout.writableLength > 0 && !stdout.destroyed)
    await once(stdout, "drain").catch(() => {});
}

/** JSON leaves some control codes as they are. Their escapes mean the same, and are safe on a terminal. */
function fields(object: object): string {
  return printable(JSON.stringify(object)).slice(1, -1);
}

export class FileReport {
  nans = 0;
  unread = 0;
  arrays = 0;
  #failing = 0;
  #skipped = 0;
  #first: Part | undefined;
  #isList = false;
  #isSpaced = false;

  constructor(
    private readonly file: string,
    private readonly isJson: boolean,
  ) {}

  #text(part: Part): string {
    const name = part.shard === undefined ? part.name : `${part.shard}: ${part.name}`;
    const label = name === undefined ? this.file : `${this.file}[${name}]`;
    const gap = this.#isSpaced ? "\n" : "";
    this.#isSpaced = "tally" in part && part.tally.total > 0;
    if ("tally" in part) return gap + asText(label, part);
    return `${gap}${printable(`${label}: ${part.mayHoldNaN ? "NOT SCANNED" : "skipped"}: ${part.reason}`)}\n`;
  }

  #json(part: Part): string {
    const { name = "array 1", shard } = part;
    if ("tally" in part) return `{${fields({ name, shard, ...asJson(part) })}}`;
    return `{${fields({ name, shard, dtype: part.dtype, [part.mayHoldNaN ? "error" : "skipped"]: part.reason })}}`;
  }

  async add(part: Part): Promise<void> {
    if ("tally" in part) {
      this.nans += part.tally.total;
      if (part.tally.total > 0) this.#failing++;
    } else if (part.mayHoldNaN) this.unread++;
    else this.#skipped++;
    if (this.arrays++ === 0 && part.name === undefined) this.#first = part;
    if (this.#first === part) return;
    await this.#list(part);
  }

  async #list(part: Part): Promise<void> {
    const parts = this.#isList || !this.#first ? [part] : [this.#first, part];
    const opening = this.#isList ? "," : `{${fields({ version: 1, file: this.file })},"arrays":[`;
    this.#isList = true;
    await print(
      this.isJson
        ? opening + parts.map((each) => this.#json(each)).join(",")
        : parts.map((each) => this.#text(each)).join(""),
    );
  }

  /** The array of a file that has only one, without a name. It is not printed before `end`. */
  get lone(): Part | undefined {
    return this.#isList ? undefined : this.#first;
  }

  #summary(error: string | undefined): string {
    const scanned = counted(this.arrays - this.#skipped - this.unread, "array");
    const clauses = [
      this.nans > 0
        ? `${counted(this.nans, "NaN")} in ${this.#failing} of ${scanned}`
        : `no NaN in ${scanned}`,
      this.#skipped > 0 && `${this.#skipped} skipped`,
      this.unread > 0 && `${this.unread} NOT SCANNED`,
      error !== undefined && "the rest NOT SCANNED",
    ];
    return `${this.arrays > 0 ? "\n" : ""}${printable(`${this.file}: ${clauses.filter(Boolean).join("; ")}`)}\n`;
  }

  async end(error: string | undefined): Promise<void> {
    const { file, lone, nans: count } = this;
    const isRefused = this.arrays === 0 && error !== undefined;
    if (!this.isJson) return isRefused ? undefined : print(lone ? this.#text(lone) : this.#summary(error));
    if (isRefused) return print(`{${fields({ version: 1, file, error })}}`);
    // The first array of a .npy file has its fields at the top, however many follow it.
    const first = this.#first && "tally" in this.#first ? asJson(this.#first) : undefined;
    const top = first ? { ...first, count, ungrouped: first.ungrouped + count - first.count } : { count };
    const problem =
      error ?? (this.unread > 0 ? `${counted(this.unread, "array")} could not be scanned` : undefined);
    const arrays = first ? "" : `"arrays":[${lone ? this.#json(lone) : ""}],`;
    const opening = this.#isList ? "]," : `{${fields({ version: 1, file })},${arrays}`;
    return print(`${opening}${fields({ ...top, error: problem })}}`);
  }
}
