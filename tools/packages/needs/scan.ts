// Finds which other packages the types of a package can lead to. When in doubt, it names one.
import { posix } from "node:path";
import { closure } from "../../checker/basics/collections.ts";
import { decode } from "../../checker/basics/decode.ts";
import { isRelative, packageNameOf, sortedSet } from "../../checker/basics/names.ts";
import { isDeclaration, isJavaScript, isJson, isTypeScript } from "../../checker/basics/paths.ts";
import { specifiersIn } from "../../checker/formats/pack-scan.ts";
import type { TarFiles } from "../../checker/formats/tar.ts";

/** Each is the name of a package, or a path from this one that leads into another and starts with a dot. */
export interface Imports {
  /** Those that its entry points lead to. */
  readonly reached: readonly string[];
  /** Those that only its other files have, such as templates and tests. */
  readonly stray: readonly string[];
}

const ENTRY_FIELDS = ["exports", "imports", "main", "tsconfig", "types", "typesVersions", "typings"];
const TSCONFIG_FIELD = /"(?:extends|jsxImportSource|types)"\s*:\s*(\[[^\]]*|"[^"]*")/g;

/** A path with no extension, so that an import of `a.js` finds `a.d.ts`. */
const stemOf = (path: string): string => posix.join(".", path).replace(/(?:\.d)?\.(?:[cm]?[jt]s|[jt]sx)$|\/$/, "");

const leavesPackage = (path: string): boolean => /^\.\.(?:\/|$)|(?:^|\/)node_modules\//.test(path);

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

/** The files that a package.json names, as relative specifiers, and the packages that its `#imports` stand for. */
function namedByManifest(content: Buffer): string[] {
  const manifest = manifestIn(content);
  const paths = ENTRY_FIELDS.flatMap((field) => textsIn(manifest[field])).map((path) => `./${path}`);
  return [...paths, ...textsIn(manifest.imports)];
}

function namedByTsconfig(content: Buffer): string[] {
  if (!content.includes('"compilerOptions"') && !content.includes('"extends"')) return [];
  const values = Array.from(decode(content).matchAll(TSCONFIG_FIELD), ([, value]) => value!);
  return values.flatMap((value) => Array.from(value.matchAll(/"([^"]+)"/g), ([, name]) => name!));
}

function namedByCode(file: string, content: Buffer): string[] {
  const text = decode(content);
  if (isDeclaration(file)) return specifiersIn(file, text);

  // The compiler adds these imports itself.
  const jsx = /sx$|\.[cm]?js$/.test(file) ? [/@jsxImportSource\s+([^\s*]+)/.exec(text)?.[1] ?? "react"] : [];
  return [...specifiersIn(file, text), "tslib", ...jsx];
}

/** `readsJavaScript` is for a linked folder: it lies outside node_modules, so `allowJs` reads types from its scripts. */
export function importsOf(files: TarFiles, readsJavaScript: boolean): Imports {
  const paths = new Map<string, string[]>();
  const packages = new Map<string, string[]>();
  for (const [file, content] of files) {
    const isCode = isTypeScript(file) || (readsJavaScript && isJavaScript(file));
    if (!isCode && !isJson(file)) continue;
    const isManifest = posix.basename(file) === "package.json";
    const named = isCode
      ? namedByCode(file, content)
      : isManifest
        ? namedByManifest(content)
        : namedByTsconfig(content);
    const relative = named.filter(isRelative).map((specifier) => posix.join(file, "..", specifier));
    const others = [
      ...named.filter((specifier) => !isRelative(specifier)).map(packageNameOf),
      ...relative.filter(leavesPackage).map((path) => `./${path}`),
    ];
    const stem = stemOf(file);
    paths.set(stem, [...(paths.get(stem) ?? []), ...relative.map(stemOf)]);
    packages.set(stem, [...(packages.get(stem) ?? []), ...others]);
  }

  // `./dist/*` names a folder's files. A bare `./*` says no more than having no `exports` does.
  const stems = [...paths.keys()];
  const reached = closure(["index", "package.json"], (stem) => {
    const folder = stem.slice(0, Math.max(stem.indexOf("*"), 0));
    if (folder !== "") return stems.filter((each) => each.startsWith(folder));
    return paths.get(stem) ?? [`${stem}/index`, `${stem}/package.json`].filter((each) => paths.has(each));
  });
  const needed = new Set([...reached].flatMap((stem) => packages.get(stem) ?? []));
  return {
    reached: sortedSet(needed),
    stray: sortedSet([...packages.values()].flat().filter((name) => !needed.has(name))),
  };
}
