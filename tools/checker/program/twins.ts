// Modules that stand where a build would write another, and pass on its exports.
import { NO_CHECK } from "../formats/cache.ts";
import { FileTree } from "../inputs/file-tree.ts";
import type { Loading } from "./loaded.ts";

export interface Twin {
  readonly source: string;
  readonly text: string;
}

/** A module of either format with the exports of `file`. `export { default } from` would give a CommonJS file's whole. */
export function twinOf(file: string, hasDefaultExport: boolean): string {
  const from = JSON.stringify(file);
  const theDefault = `import whole = require(${from});\nimport it = whole.default;\nexport { it as default };\n`;
  return `${NO_CHECK}export * from ${from};\n${hasDefaultExport ? theDefault : ""}`;
}

/**
 * The compiler follows a link only on its way through node_modules. Otherwise, as where a package imports its own name,
 * it reads the source at the link's place, and from there its imports lead nowhere. Such links need a twin.
 */
export function twinsFor({ program, references, tree }: Loading): [place: string, twin: Twin][] {
  return [...tree.links].flatMap(([place, source]) => {
    const shown = program.files.has(place) && references.has(source) ? program.syntaxOf(source).shown : undefined;
    if (!shown?.isModule || /\bexport\s*=|\bmodule\.exports\b/.test(shown.text)) return [];
    return [[place, { source, text: twinOf(source, shown.hasDefaultExport) }] as [string, Twin]];
  });
}

export function withTwins(tree: FileTree, twins: ReadonlyMap<string, Twin>): FileTree {
  if (twins.size === 0) return tree;
  const files = new Map([...tree.files, ...Array.from(twins, ([place, { text }]) => [place, text] as const)]);
  return new FileTree(files, new Map([...tree.links].filter(([place]) => !twins.has(place))), tree.folders);
}
