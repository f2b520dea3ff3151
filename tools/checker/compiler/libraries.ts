import { readdirSync, readFileSync, realpathSync } from "node:fs";
import { dirname } from "node:path";
import type { Folder } from "../inputs/file-tree.ts";

/** The `lib.*.d.ts` files, which the compiler looks for beside its own executable. */
export class Libraries implements Folder {
  readonly path: string;
  readonly #names: ReadonlySet<string>;

  constructor(compilerPath: string) {
    this.path = dirname(realpathSync(compilerPath));
    this.#names = new Set(readdirSync(this.path).filter((name) => /^lib\..*d\.ts$/.test(name)));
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
    const name = path.slice(this.path.length + 1);
    return path.startsWith(this.path) && this.has(name) ? name : undefined;
  }
}
