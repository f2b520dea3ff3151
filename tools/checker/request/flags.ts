/** Arguments of the form `--name` or `--name=value`. A name may repeat. */
export class Flags {
  readonly #values = new Map<string, string[]>();

  constructor(args: readonly string[]) {
    for (const arg of args) {
      const equals = arg.indexOf("=");
      const name = arg.slice(2, equals < 0 ? undefined : equals);
      const values = this.#values.get(name) ?? [];
      values.push(equals < 0 ? "" : arg.slice(equals + 1));
      this.#values.set(name, values);
    }
  }

  all(name: string): readonly string[] {
    return this.#values.get(name) ?? [];
  }

  has(name: string): boolean {
    return this.#values.has(name);
  }

  optional(name: string): string | undefined {
    return this.all(name)[0];
  }

  one(name: string): string {
    const value = this.optional(name);
    if (value === undefined) throw new Error(`The request lacks --${name}.`);
    return value;
  }

  /** The values of two flags that are given in step. */
  pairs(first: string, second: string): [string, string][] {
    const partners = this.all(second);
    if (partners.length < this.all(first).length) throw new Error(`The request lacks a --${second}.`);
    return this.all(first).map((value, index) => [value, partners[index]!]);
  }
}
