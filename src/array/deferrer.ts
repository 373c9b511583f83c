// Writes the NaNs of an elementwise operation of `deferring` or `collecting`.
import { type Failure, failureIn } from "../core/carriers/convert.js";
import { type FloatArray, isNarrow, payloadOfSlot, wordsOf, writeRecorded } from "../core/carriers/slots.js";
import { storeBits } from "../core/carriers/store-bits.js";
import { collect } from "../core/collections/collection.js";
import { contextFor, recordForSlot } from "../core/exceptions/define.js";
import { isException } from "../core/exceptions/inspect.js";
import type { Boundary } from "../core/exceptions/stack.js";
import { failureKind } from "../core/helpers/failure.js";
import { fails } from "../core/helpers/operations.js";
import type { Context, Occurrence } from "../core/registry/occurrence.js";
import { lastingContext } from "../core/registry/reader.js";
import { isArray, type Job, type Policy } from "./elementwise.js";
import { NarrowBatch } from "./narrow-batch.js";

/** What it needs is made at the first failure, so that success pays for none. */
export class Deferrer implements Policy {
  readonly #narrow: boolean;
  #views: Map<FloatArray, Int32Array> | undefined;
  #context: Context | undefined;
  #batch: NarrowBatch | undefined;

  constructor(
    protected readonly job: Job,
    private readonly boundary: Boundary,
  ) {
    this.#narrow = isNarrow(job.out);
  }

  protected words(array: FloatArray): Int32Array {
    this.#views ??= new Map();
    let view = this.#views.get(array);
    if (!view) {
      view = wordsOf(array);
      this.#views.set(array, view);
    }
    return view;
  }

  protected copy(source: FloatArray, from: number, index: number): void {
    const words = this.words(source);
    const out = this.words(this.job.out);
    if (this.#narrow) out[index] = words[from];
    else {
      out[2 * index] = words[2 * from];
      out[2 * index + 1] = words[2 * from + 1];
    }
  }

  protected made(operation: string, operands: number[], result: number): Occurrence {
    const kind = failureKind(operation, operands, result);
    this.#context ??= contextFor(kind, this.boundary);
    return { kind, details: { operation, operands }, context: this.#context };
  }

  protected write(index: number, { kind, details, context }: Occurrence): void {
    const out = this.words(this.job.out);
    if (this.#narrow) {
      this.#batch ??= new NarrowBatch(out);
      this.#batch.add(index, kind, details, context);
    } else {
      recordForSlot(kind, details, context, false);
      writeRecorded(out, index, false);
    }
  }

  /** The first failed operand is `source[from]`: an element at `index`, or a number in an array of its own. */
  onException(source: FloatArray, index: number, from = index): void {
    this.copy(source, from, index);
  }

  onFailure(operation: string, operands: number[], result: number, index: number): void {
    this.write(index, this.made(operation, operands, result));
  }

  finish(): void {
    this.#batch?.finish();
  }
}

/** The same, but an element at which failures meet keeps them all. */
export class Collector extends Deferrer {
  /** Columns that are filled with one exception each should not make a collection for every element. */
  #latest: { key: string; index: number } | undefined;
  #arrays: FloatArray[] | undefined;
  #failedNumbers: number | undefined;
  readonly #repeats: [from: number, to: number][] = [];

  /** The product of `axpy` may fail before the sum meets an exception. */
  #failedProduct(index: number): Occurrence | undefined {
    const { operation, operands } = this.job;
    if (operation !== "axpy" || isException(operands[0])) return undefined;
    const [k, x] = [operands[0] as number, (operands[1] as FloatArray)[index]];
    return x === x && fails(k * x, k, x) ? this.made("mul", [k, x], k * x) : undefined;
  }

  override onException(source: FloatArray, index: number, from = index): void {
    const { operands } = this.job;
    const product = this.#failedProduct(index);
    this.#arrays ??= operands.filter(isArray);
    this.#failedNumbers ??= operands.filter((operand) => !isArray(operand) && isException(operand)).length;
    let count = this.#failedNumbers + (product ? 1 : 0);
    for (let i = 0; i < this.#arrays.length; i++) if (Number.isNaN(this.#arrays[i][index])) count++;
    if (count === 1) return void this.copy(source, from, index);

    const failures: Failure[] = [];
    let key = "";
    for (const operand of operands) {
      if (!isArray(operand)) {
        if (isException(operand)) failures.push(failureIn(operand));
      } else if (Number.isNaN(operand[index])) {
        const payload = payloadOfSlot(operand, index);
        failures.push(payload);
        key += `${payload.tag}.${payload.serial} `;
      }
    }
    if (!product && key === this.#latest?.key) return void this.#repeats.push([this.#latest.index, index]);
    const failure = collect(product ? [...failures, product] : failures);
    if (failure === failures[0]) return void this.copy(source, from, index);
    this.#latest = product ? undefined : { key, index };
    if ("bits" in failure) storeBits(this.job.out, index, failure);
    else this.write(index, { ...failure, context: lastingContext(failure) });
  }

  override finish(): void {
    super.finish();
    for (const [from, to] of this.#repeats) this.copy(this.job.out, from, to);
  }
}
