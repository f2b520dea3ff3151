/** Forgets the least recently used entries once their weights pass a budget. */
export class BoundedMap<Value> {
  readonly #entries = new Map<string, { value: Value; weight: number }>();
  readonly #budget: number;
  #weight = 0;

  constructor(budget: number) {
    this.#budget = budget;
  }

  obtain(key: string, make: () => { value: Value; weight: number }): Value {
    const known = this.#entries.get(key);
    const entry = known ?? make();
    this.#entries.delete(key);
    this.#entries.set(key, entry);
    if (!known) this.#weight += entry.weight;
    for (const [oldestKey, oldest] of this.#entries) {
      if (this.#weight <= this.#budget) break;
      this.#entries.delete(oldestKey);
      this.#weight -= oldest.weight;
    }
    return entry.value;
  }
}
