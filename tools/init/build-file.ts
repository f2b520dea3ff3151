// Collects what one BUILD file is to get.
import { workspacePath } from "../checker/index.ts";
import type { Buildozer } from "../commands/build-files.ts";
import { call, labelFrom, labelOf, list, loadOf, paragraphs, RULES } from "./starlark.ts";

export const PUBLIC = ["//visibility:public"];

export class BuildFile {
  readonly folder: string;
  readonly #isTaken: (label: string) => boolean;
  readonly #names = new Set<string>();
  readonly #loaders = new Map<string, string>();
  readonly #exported = new Set<string>();
  readonly #rules: { readonly kind: string; readonly text: string }[] = [];

  constructor(folder: string, isTaken: (label: string) => boolean) {
    this.folder = folder;
    this.#isTaken = isTaken;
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
    if (user === this) return this.pathOf(file);
    this.#exported.add(this.pathOf(file));
    return labelOf(this.folder, this.pathOf(file));
  }

  label(label: string): string {
    return labelFrom(this.folder, label);
  }

  add(kind: "ts_library" | "ts_config" | "filegroup" | "genrule", text: string): void {
    this.#rules.push({ kind, text });
  }

  /** The label of a generated declaration file that loads an @types package. */
  loaderOf(types: string): string {
    if (!this.#loaders.has(types)) {
      const short = types.slice("@types/".length);
      const name = this.reserve(`${short}_types`);
      const rule = call("genrule", {
        name,
        outs: [`${name}.d.ts`],
        cmd: `echo '/// <reference types="${short}" />' >$@`,
      });
      const why = `# tsc loads ${types} for another target's imports. With "${short}" in the tsconfig's types, this can go.\n`;
      this.add("genrule", why + rule);
      this.#loaders.set(types, `:${name}`);
    }
    return this.#loaders.get(types)!;
  }

  /** The file's text with the additions. Those to an existing file go at its end, and what they need into its loads. */
  text(existing: string | undefined, buildozer: Buildozer): string {
    const exports = existing?.match(/^exports_files\([^)]*\)/gm)?.join() ?? "";
    const exported = [...this.#exported].filter((name) => !exports.includes(`"${name}"`));
    const ofKind = (kind: string): string[] => this.#rules.filter((rule) => rule.kind === kind).map(({ text }) => text);
    const parts = [
      exported.length > 0 ? `exports_files(${list(exported)})\n` : "",
      ...["ts_config", "filegroup", "genrule", "ts_library"].flatMap(ofKind),
    ];
    const loads = existing?.match(/^load\([^)]*\)/gm)?.join() ?? "";
    const symbols = ["ts_config", "ts_library"].filter(
      (kind) => ofKind(kind).length > 0 && !loads.includes(`"${kind}"`),
    );
    if (!existing?.trim()) return paragraphs(loadOf(symbols), ...parts);
    if (symbols.length === 0) return paragraphs(existing, ...parts);

    const outcome = buildozer.run(existing, `new_load ${RULES} ${symbols.join(" ")}`, labelOf(this.folder, "__pkg__"));
    if (outcome && "failure" in outcome)
      throw new Error(`Cannot add to the BUILD file of //${workspacePath(this.folder)}: ${outcome.failure}`);
    return paragraphs(outcome?.text ?? existing, ...parts);
  }
}
