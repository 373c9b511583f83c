// Names the temporary variables in which rewritten code keeps its values.

/** One function's temporaries, used like a stack. They are local, so recursion and `await` cannot clobber them. */
export class Temporaries {
  #inUse = 0;
  #hasScratch = false;
  readonly #taken: string[] = [];

  constructor(readonly prefix: string) {}

  take(): string {
    if (this.#inUse === this.#taken.length) this.#taken.push(this.prefix + this.#inUse);
    return this.#taken[this.#inUse++];
  }

  /** For a value that is read at once. It is the same throughout the function, which compresses well. */
  get scratch(): string {
    this.#hasScratch = true;
    return `${this.prefix}00`;
  }

  /** Runs `use`, then frees what it took. */
  scoped(use: (temporaries: Temporaries) => void): void {
    const before = this.#inUse;
    use(this);
    this.#inUse = before;
  }

  /** Every name that was ever taken, with commas between. */
  get names(): string {
    return (this.#hasScratch ? [this.scratch, ...this.#taken] : this.#taken).join();
  }
}
