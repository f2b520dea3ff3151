// Collects what one BUILD file is to hold.
import { posix } from "node:path";
import { isInside, quoteForShell } from "../checker/index.ts";
import type { Loadable } from "./loaded-elsewhere.ts";
import { type Attributes, labelFrom, labelOf } from "./starlark/write.ts";
import type { WrittenRule } from "./written.ts";

export const PUBLIC = ["//visibility:public"];

const KINDS = ["ts_config", "filegroup", "genrule", "ts_library"] as const;

export interface Rule {
  readonly kind: (typeof KINDS)[number];
  readonly attributes: Attributes;
  /** The comments above it. */
  readonly notes: readonly string[];
  /** The rule that it updates. */
  readonly written?: WrittenRule | undefined;
}

export class BuildFile {
  readonly folder: string;
  readonly exported = new Set<string>();
  readonly #isTaken: (label: string) => boolean;
  readonly #names = new Set<string>();
  readonly #loaders = new Map<string, string>();
  readonly #rules: Rule[] = [];

  constructor(folder: string, isTaken: (label: string) => boolean) {
    this.folder = folder;
    this.#isTaken = isTaken;
  }

  get rules(): Rule[] {
    return KINDS.flatMap((kind) => this.#rules.filter((rule) => rule.kind === kind));
  }

  /** Takes the first of the names that is free, or else numbers the last. */
  reserve(...wishes: string[]): string {
    const names = wishes.map((wish) => wish.replace(/[^\w.+-]/g, "_").replace(/^_+(?=\w)/, ""));
    const isFree = (name: string): boolean => !this.#names.has(name) && !this.#isTaken(labelOf(this.folder, name));
    let name = names.find(isFree);
    for (let number = 2; name === undefined; number++) name = [`${names.at(-1)}_${number}`].find(isFree);
    this.#names.add(name);
    return name;
  }

  pathOf(file: string): string {
    return file.slice(this.folder.length + 1);
  }

  /** How the BUILD file `user` names a file of this one's folder. */
  fileFor(user: BuildFile, file: string): string {
    if (user === this) return this.pathOf(file).replace(/^@/, ":@");
    this.exported.add(this.pathOf(file));
    return labelOf(this.folder, this.pathOf(file));
  }

  label(label: string): string {
    return labelFrom(this.folder, label);
  }

  add(rule: Rule): void {
    this.#rules.push(rule);
  }

  #directiveFor(loadable: Loadable): { option: string; short: string; attributes: string } {
    if ("library" in loadable)
      return { option: "lib", short: loadable.library, attributes: `lib="${loadable.library}"` };
    const { name, importer } = loadable;
    const short = name.slice("@types/".length);
    const way = `./${posix.relative(this.folder, `${importer}/node_modules/${name}`)}`.replace("./../", "../");

    // An ES module cannot name a folder.
    const attributes = isInside(`${this.folder}/`, importer)
      ? `types="${short}"`
      : `types="${way}" resolution-mode="require"`;
    return { option: "types", short, attributes };
  }

  /** The label of a generated declaration file that loads it. */
  loaderOf(loadable: Loadable): string {
    const { option, short, attributes } = this.#directiveFor(loadable);
    if (!this.#loaders.has(attributes)) {
      const name = this.reserve(`${short}_types`);
      const line = quoteForShell(`/// <reference ${attributes} />`).replaceAll("$", "$$$$");
      this.add({
        kind: "genrule",
        attributes: { name, outs: [`${name}.d.ts`], cmd: `echo ${line} >$@` },
        notes: [
          `# tsc loads this for another target's imports. With "${short}" in the tsconfig's ${option}, it can go.`,
        ],
      });
      this.#loaders.set(attributes, `:${name}`);
    }
    return this.#loaders.get(attributes)!;
  }
}
