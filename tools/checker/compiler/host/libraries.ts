import { readdirSync, readFileSync, realpathSync } from "node:fs";
import { dirname } from "node:path";
import type { Folder } from "../../inputs/file-tree.ts";

/** The `lib.*.d.ts` files, which the compiler looks for beside its own executable. */
export class Libraries implements Folder {
  readonly path: string;
  readonly #names: ReadonlySet<string>;
  readonly #nameByPath: ReadonlyMap<string, string>;

  constructor(compilerPath: string) {
    this.path = dirname(realpathSync(compilerPath));
    this.#names = new Set(readdirSync(this.path).filter((name) => /^lib\..*d\.ts$/.test(name)));
    this.#nameByPath = new Map(Array.from(this.#names, (name) => [`${this.path}/${name}`, name]));
  }

  version(): string {
    return "";
  }

  names(): Iterable<string> {
    return this.#names;
  }

  has(name: string): boolean {
    return this.#names.has(name);
  }

  read(name: string): string | undefined {
    return this.has(name) ? readFileSync(`${this.path}/${name}`, "utf8") : undefined;
  }

  /** The file's name, if a path is one of these. */
  nameOf(path: string): string | undefined {
    return this.#nameByPath.get(path);
  }
}
