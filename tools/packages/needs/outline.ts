// Sums up what the files of a package import, so that a walk through many packages need not unpack any.
import { posix } from "node:path";
import { decode } from "../../checker/basics/decode.ts";
import { isRelative, sortedSet } from "../../checker/basics/names.ts";
import { isDeclaration, isJavaScript, isJson, isTypeScript } from "../../checker/basics/paths.ts";
import { specifiersIn } from "../../checker/formats/pack-scan.ts";
import type { TarFiles } from "../../checker/formats/tar.ts";

export interface Outline {
  /** The files that the compiler can take types from, by `moduleOf`. */
  readonly typed: readonly string[];
  /** The `exports`: each subpath with its targets under every condition. */
  readonly exports: readonly (readonly [subpath: string, targets: readonly string[]])[];
  /** By stem, what its files name: specifiers, and paths from the package's root that start with `./`. */
  readonly stems: Readonly<Record<string, readonly string[]>>;
}

/** The stems that stand for fields of a package.json, which any import may go through. */
export const IMPORTS_FIELD = "#imports";
export const VERSIONS_FIELD = "#typesVersions";

/** Stands before the name in a `<reference types>`, which the compiler first looks up from the tsconfig's folder. */
export const IN_TYPE_ROOTS = "typeRoots:";

const TYPE_REFERENCE = /<reference\s[^>\n]*?\btypes\s*=\s*["']([^"'\n.][^"'\n]*)/g;
const TSCONFIG_FIELD = /"(?:extends|jsxImportSource|types)"\s*:\s*(\[[^\]]*|"[^"]*")/g;

/** A path with no extension, so that an import of `a.js` finds `a.d.ts`, and one of `a.css` finds `a.d.css.ts`. */
export function stemOf(path: string): string {
  const plain = posix.join(".", path).replace(/\.d(\.\w+)\.ts$/, "$1");
  return plain.replace(/(?:\.d)?\.(?:[cm]?[jt]s|[jt]sx)$|\/$/, "");
}

/** A stem with its format: `a.d.mts` has the types of `a.mjs`, and not of `a.js`. */
export const moduleOf = (path: string): string => `${stemOf(path)} ${/\.([cm])[jt]s$/.exec(path)?.[1] ?? ""}`;

function textsIn(value: unknown): string[] {
  if (typeof value === "string") return [value];
  return typeof value === "object" && value !== null ? Object.values(value).flatMap(textsIn) : [];
}

function manifestIn(content: Buffer): Readonly<Record<string, unknown>> {
  try {
    return Object(JSON.parse(decode(content))) as Record<string, unknown>;
  } catch {
    return {};
  }
}

function exportsOf(field: unknown): Outline["exports"] {
  const subpaths = Object.entries(Object(field) as object).filter(([key]) => key.startsWith("."));
  return subpaths.length > 0 ? subpaths.map(([key, value]) => [key, textsIn(value)]) : [[".", textsIn(field)]];
}

function namedByTsconfig(content: Buffer): string[] {
  if (!content.includes('"compilerOptions"') && !content.includes('"extends"')) return [];
  const values = Array.from(decode(content).matchAll(TSCONFIG_FIELD), ([, value]) => value!);
  return values.flatMap((value) => Array.from(value.matchAll(/"([^"]+)"/g), ([, name]) => name!));
}

function namedByCode(file: string, content: Buffer): string[] {
  const text = decode(content);
  const named = [
    ...specifiersIn(file, text),
    ...Array.from(text.matchAll(TYPE_REFERENCE), ([, name]) => IN_TYPE_ROOTS + name),
  ];
  if (isDeclaration(file)) return named;

  // The compiler adds these imports itself.
  const jsx = /sx$|\.[cm]?js$/.test(file) ? [/@jsxImportSource\s+([^\s*]+)/.exec(text)?.[1] ?? "react"] : [];
  return [...named, "tslib", ...jsx.map((source) => `${source}/*`)];
}

/** `readsJavaScript` is for a linked folder: it lies outside node_modules, so `allowJs` reads types from its scripts. */
export function outlineOf(files: TarFiles, readsJavaScript: boolean): Outline {
  const stems = new Map<string, string[]>();
  let exports: Outline["exports"] = [];
  const typed = new Set<string>();
  for (const [file, content] of files) {
    const add = (stem: string, specifiers: readonly string[]): void => {
      const named = specifiers.map((each) => (isRelative(each) ? `./${posix.join(file, "..", each)}` : each));
      stems.set(stem, sortedSet([...(stems.get(stem) ?? []), ...named]));
    };
    const stem = stemOf(file);
    if (posix.basename(file) === "package.json") {
      const manifest = manifestIn(content);
      const paths = (...fields: string[]): string[] =>
        fields.flatMap((field) => textsIn(manifest[field])).map((path) => `./${path}`);
      add(stem, paths("main", "tsconfig", "types", "typings"));
      add(VERSIONS_FIELD, paths("typesVersions"));
      add(IMPORTS_FIELD, textsIn(manifest.imports));
      if (stem === "package.json") exports = exportsOf(manifest.exports);
    } else if (isJson(file) || isTypeScript(file) || (readsJavaScript && isJavaScript(file))) {
      typed.add(moduleOf(file));
      add(stem, isJson(file) ? namedByTsconfig(content) : namedByCode(file, content));
    } else if (isJavaScript(file)) add(stem, []);
  }
  return { typed: [...typed], exports, stems: Object.fromEntries(stems) };
}
