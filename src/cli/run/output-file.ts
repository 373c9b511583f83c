// Writes a file that an option of `snan run` names, in one step where it can.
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

/** The file of an option such as `--json`. */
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

  /** Replaces the file in one step, so that a reader never sees half. If it throws, the file is as it was. */
  replace(text: string): void {
    if (this.#plainFile === undefined) throw new Error("it is not a plain file");
    const draft = `${this.#plainFile}.${process.pid}.tmp`;
    try {
      const mode = statSync(this.#plainFile, { throwIfNoEntry: false })?.mode;
      writeFileSync(draft, text, { mode });
      renameSync(draft, this.#plainFile);
    } finally {
      if (existsSync(draft)) rmSync(draft);
    }
  }

  #couldReplace(text: string): boolean {
    try {
      this.replace(text);
      return true;
    } catch {
      return false;
    }
  }

  update(text: string): void {
    if (text !== this.#written && this.#couldReplace(text)) this.#written = text;
  }

  finish(text: string): void {
    if (!this.#couldReplace(text)) writeFileSync(this.file, text);
  }
}
