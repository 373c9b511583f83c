// Hands out the local variables that the rewriter adds to a function, and reuses those that are released.

/** The locals that the rewriter adds to a function. */
export class NewLocals {
  readonly types: number[] = [];
  readonly #free = new Map<number, number[]>();

  constructor(private readonly first: number) {}

  take(type: number): number {
    return this.#free.get(type)?.pop() ?? this.first + this.types.push(type) - 1;
  }

  release(local: number): void {
    const type = this.types[local - this.first];
    if (!this.#free.has(type)) this.#free.set(type, []);
    this.#free.get(type)?.push(local);
  }
}
