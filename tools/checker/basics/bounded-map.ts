/** Forgets the least recently used entries once their weights pass a budget. */
export class BoundedMap<Value> {
  readonly #entries = new Map<string, { value: Value; weight: number; version: string; round: number }>();
  readonly #budget: number;
  #weight = 0;
  #round = 0;
  #firstSpared = Infinity;

  constructor(budget: number) {
    this.#budget = budget;
  }

  get(key: string): Value | undefined {
    return this.#entries.get(key)?.value;
  }

  /** What this round or the last has used stays whatever it weighs: else a large request would find nothing left. */
  startRound(): void {
    this.#firstSpared = this.#round++;
  }

  /** An entry of another `version` is replaced, so that a file that keeps changing takes no more room. */
  obtain(key: string, make: () => { value: Value; weight: number }, version = ""): Value {
    const known = this.#entries.get(key);
    const entry = { ...(known?.version === version ? known : make()), version, round: this.#round };
    this.#entries.delete(key);
    this.#entries.set(key, entry);
    this.#weight += entry.weight - (known?.weight ?? 0);
    for (const [oldestKey, oldest] of this.#entries) {
      if (this.#weight <= this.#budget || oldest.round >= this.#firstSpared) break;
      this.#entries.delete(oldestKey);
      this.#weight -= oldest.weight;
    }
    return entry.value;
  }
}
