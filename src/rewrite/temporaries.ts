/** One function's temporaries, used like a stack. They are local, so recursion and `await` cannot clobber them. */
export class Temporaries {
  #inUse = 0;
  #most = 0;

  constructor(readonly prefix: string) {}

  take(): string {
    this.#most = Math.max(this.#most, this.#inUse + 1);
    return this.prefix + this.#inUse++;
  }

  /** Runs `use`, then frees what it took. */
  scoped(use: () => void): void {
    const before = this.#inUse;
    use();
    this.#inUse = before;
  }

  /** Every name that was ever taken, with commas between. */
  get names(): string {
    return Array.from({ length: this.#most }, (_, i) => this.prefix + i).join();
  }
}
