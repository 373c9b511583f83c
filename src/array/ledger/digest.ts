/** A 64-bit hash against accidents, not attackers. Part of the ledger format. */
export class Digest {
  #first = 0x811c9dc5;
  #second = 0x9e3779b9;

  word(value: number): void {
    const first = Math.imul(this.#first ^ value, 0x85ebca6b);
    const second = Math.imul(this.#second + value, 0xc2b2ae35);
    this.#first = first ^ (first >>> 15);
    this.#second = (second << 13) | (second >>> 19);
  }

  /** One NaN. Its sign and quiet bit are left out, since they never decide anything. */
  payload(index: number, tag: number, serial: number): void {
    this.word(index | 0);
    this.word(tag);
    this.word(tag === 0 ? 0 : serial);
  }

  #text(text: string): void {
    this.word(text.length);
    for (let i = 0; i < text.length; i++) this.word(text.charCodeAt(i));
  }

  /** JSON data. Keys are sorted, since stores and tools reorder them. */
  json(value: unknown): this {
    if (typeof value !== "object" || value === null) {
      this.#text(typeof value === "string" ? `"${value}` : String(value));
    } else if (Array.isArray(value)) {
      this.#text(`[${value.length}`);
      for (const item of value) this.json(item);
    } else {
      const keys = Object.keys(value).sort();
      this.#text(`{${keys.length}`);
      for (const key of keys) this.json(key).json((value as Record<string, unknown>)[key]);
    }
    return this;
  }

  get hex(): string {
    return [this.#first, this.#second].map((half) => (half >>> 0).toString(16).padStart(8, "0")).join("");
  }
}
