// Carries out `{ origins: false }`, which keeps every stack, and so the server's paths, out of what is written.

import { isA } from "../../core/engine/describe.js";
import { assertBoolean } from "../../core/engine/values.js";
import { DeferredException } from "../../core/exceptions/exception.js";
import { framesOf } from "../../core/exceptions/stack.js";
import type { Kind, Occurrence } from "../../core/registry/occurrence.js";

export interface OriginOptions {
  /** `false` leaves out every stack: each origin, and those of the errors in causes and details. */
  origins?: boolean;
}

export class Origins {
  readonly areKept: boolean;
  /** The stacks of the errors met so far, and what to write in the place of each. */
  readonly #stacks = new Map<unknown, string | undefined>();

  /** What is no options object is ignored, since `map` passes an index there, and `JSON.stringify` a replacer. */
  constructor(options?: unknown, caller?: string) {
    this.areKept = (options as OriginOptions | null | undefined)?.origins ?? true;
    assertBoolean(this.areKept, `${caller}: origins`);
  }

  of({ context }: Occurrence): string | undefined {
    return this.areKept ? framesOf(context) : undefined;
  }

  /** The tracer's message is a place, so its NaN is written as the plain one that it would be untraced. */
  hides(kind: Kind | undefined): boolean {
    return !this.areKept && kind?.isTraced === true;
  }

  /** Give it each value before what is inside. It knows a stack by its text, wherever a `toJSON` puts that. */
  filter(value: unknown): unknown {
    if (this.areKept) return value;
    if (isA(value, Error)) {
      const { name, message, stack } = value;
      if (stack && typeof stack === "string") this.#stacks.set(stack, `${name}: ${message}`);
      if (value instanceof DeferredException && value.origin) this.#stacks.set(value.origin, undefined);
    }
    return typeof value === "string" && this.#stacks.has(value) ? this.#stacks.get(value) : value;
  }
}
