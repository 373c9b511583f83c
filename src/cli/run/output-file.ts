import {
  accessSync,
  constants,
  existsSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, resolve } from "node:path";
import { UsageError } from "../usage.js";

/** The file of `--json` or `--html`. */
export class OutputFile {
  #written: string | undefined;
  /** Absent for a device or a pipe, which is written once. */
  readonly #plainFile: string | undefined;

  /** Checks first, so that a long run is not lost to a typing error. */
  constructor(
    option: string,
    private readonly file: string,
  ) {
    const stats = existsSync(file) ? statSync(file) : undefined;
    if (stats?.isDirectory()) throw new UsageError(`--${option} needs a file, but ${file} is a folder`);
    try {
      accessSync(stats ? file : dirname(resolve(file)), constants.W_OK);
    } catch (error) {
      throw new UsageError(`cannot write ${file}: ${(error as Error).message}`);
    }
    if (!stats) this.#plainFile = file;
    else if (stats.isFile() && !/^\/(dev\/(std|fd\/)|proc\/)/.test(file))
      this.#plainFile = realpathSync(file);
  }

  /** Replaces the file in one step, so that a reader never sees half. Returns whether it could. */
  #replace(text: string): boolean {
    if (this.#plainFile === undefined) return false;
    const draft = `${this.#plainFile}.${process.pid}.tmp`;
    try {
      const mode = statSync(this.#plainFile, { throwIfNoEntry: false })?.mode;
      writeFileSync(draft, text, { mode });
      renameSync(draft, this.#plainFile);
      return true;
    } catch {
      if (existsSync(draft)) rmSync(draft);
      return false;
    }
  }

  update(text: string): void {
    if (text !== this.#written && this.#replace(text)) this.#written = text;
  }

  finish(text: string): void {
    if (!this.#replace(text)) writeFileSync(this.file, text);
  }
}
