// Collects what one BUILD file is to hold.
import { posix } from "node:path";
import { isInside, quoteForShell } from "../checker/index.ts";
import type { NpmPackage } from "../fix/packages.ts";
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

  /** The label of a generated declaration file that loads an @types package. */
  loaderOf({ name: types, importer }: NpmPackage): string {
    if (!this.#loaders.has(types)) {
      const short = types.slice("@types/".length);
      const name = this.reserve(`${short}_types`);
      const way = `./${posix.relative(this.folder, `${importer}/node_modules/${types}`)}`.replace("./../", "../");

      // An ES module cannot name a folder.
      const reference = isInside(`${this.folder}/`, importer) ? `"${short}"` : `"${way}" resolution-mode="require"`;
      const line = `/// <reference types=${reference} />`;
      this.add({
        kind: "genrule",
        attributes: { name, outs: [`${name}.d.ts`], cmd: `echo ${quoteForShell(line).replaceAll("$", "$$$$")} >$@` },
        notes: [
          `# tsc loads ${types} for another target's imports. With "${short}" in the tsconfig's types, this can go.`,
        ],
      });
      this.#loaders.set(types, `:${name}`);
    }
    return this.#loaders.get(types)!;
  }
}
