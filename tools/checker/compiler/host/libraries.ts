import { readdirSync, readFileSync, realpathSync } from "node:fs";
import { dirname } from "node:path";
import { closure, memoized } from "../../basics/collections.ts";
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

  /** Such as "es2026". */
  get latestEdition(): string {
    return [...this.#names]
      .flatMap((name) => /^lib\.(es\d{4})\.d\.ts$/.exec(name)?.[1] ?? [])
      .sort()
      .at(-1)!;
  }

  readonly #contentOf: (library: string) => { loads: string[]; declares: boolean } = memoized((library) => {
    const text = this.read(`lib.${library}.d.ts`) ?? "";
    const loads = Array.from(text.matchAll(/^\/\/\/ <reference lib="(.*?)"/gm), ([, name]) => name!);
    return { loads, declares: /^(?:declare|interface|type) /m.test(text) };
  });

  readonly globalsOf: (library: string) => ReadonlySet<string> = memoized((library) => {
    const declarations = (this.read(`lib.${library}.d.ts`) ?? "").matchAll(/^(?:declare \w+|interface|type) (\w+)/gm);
    return new Set(Array.from(declarations, ([, name]) => name!));
  });

  /** Of some libraries, such as "dom", and all that they load, those that declare anything. */
  withLoaded(libraries: readonly string[]): Set<string> {
    const all = closure(libraries, (library) => this.#contentOf(library).loads);
    return new Set([...all].filter((library) => this.#contentOf(library).declares));
  }

  /** The file's name, if a path is one of these. */
  nameOf(path: string): string | undefined {
    return this.#nameByPath.get(path);
  }
}
