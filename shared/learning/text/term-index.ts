/** Numbers terms from 0 in the order in which they come. A `Map` takes several times as long. */
export class TermIndex {
  size = 0;
  /** Open addressing. Each slot is a term, or 0 if it is free, and then its number. */
  #slots = new Int32Array(2048);
  #shift = 22;

  constructor(terms: Iterable<number> = []) {
    for (const term of terms) this.add(term);
  }

  /** -1 for a term that was never added. */
  find(term: number): number {
    const at = this.#slotOf(term);
    return this.#slots[at] === 0 ? -1 : this.#slots[at + 1]!;
  }

  add(term: number): number {
    const at = this.#slotOf(term);
    if (this.#slots[at] !== 0) return this.#slots[at + 1]!;
    this.#slots[at] = term;
    this.#slots[at + 1] = this.size++;
    if (4 * this.size > this.#slots.length) this.#grow();
    return this.size - 1;
  }

  /** By number. */
  terms(): Int32Array {
    const terms = new Int32Array(this.size);
    const slots = this.#slots;
    for (let at = 0; at < slots.length; at += 2) if (slots[at] !== 0) terms[slots[at + 1]!] = slots[at]!;
    return terms;
  }

  #slotOf(term: number): number {
    const slots = this.#slots;
    let at = (term >>> this.#shift) << 1;
    while (slots[at] !== term && slots[at] !== 0) at = (at + 2) & (slots.length - 1);
    return at;
  }

  #grow(): void {
    const old = this.#slots;
    this.#slots = new Int32Array(2 * old.length);
    this.#shift--;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from] === 0) continue;
      const at = this.#slotOf(old[from]!);
      this.#slots[at] = old[from]!;
      this.#slots[at + 1] = old[from + 1]!;
    }
  }
}
