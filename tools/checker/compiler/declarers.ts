import { SymbolFlags, type Symbol as NativeSymbol } from "typescript/sync";
import { mayBeAmbient } from "../formats/pack-scan.ts";
import type { OpenProgram } from "./session/open-program.ts";

/** In a larger target, to start one more type checker is the lesser cost. */
const MOST_SOURCES_TO_SHARE = 100;

const ANY_MEANING = SymbolFlags.Value | SymbolFlags.Type | SymbolFlags.Namespace | SymbolFlags.Alias;

export function declaringFiles(symbol: NativeSymbol | undefined): string[] {
  return [...new Set(symbol?.declarations.map((declaration) => declaration.path as string))];
}

/** Equal for two programs whose global scope is the same. Undefined if first-party code has a part in it. */
function globalScopeKey(open: OpenProgram): string | undefined {
  const { tree, sources, isPlainModule } = open.plan;
  if (sources.length > MOST_SOURCES_TO_SHARE || sources.some((file) => mayBeAmbient(tree.read(file)!)))
    return undefined;
  const known = new Set(sources);
  const parts: unknown[] = [open.options.moduleDetection, open.options.module];
  for (const file of open.files) {
    if (known.has(file) || isPlainModule(file)) continue;
    const folder = tree.folderOf(file);
    if (folder === undefined || tree.files.has(file)) return undefined;
    parts.push(tree.folders.get(folder)!.version(), file);
  }
  return parts.join("\n");
}

/** Says which files declare a global. To ask the compiler starts a type checker, so programs share answers where they can. */
export class Declarers {
  readonly #open: OpenProgram;
  readonly #known: Map<string, readonly string[]>;

  constructor(open: OpenProgram) {
    this.#open = open;
    const key = globalScopeKey(open);
    this.#known =
      key === undefined ? new Map() : open.connection.globalScopes.obtain(key, () => ({ value: new Map(), weight: 1 }));
  }

  of(names: readonly string[]): (readonly string[])[] {
    const { connection, program } = this.#open;
    const { checker } = program.getProject();
    const missing = [...new Set(names)].filter((name) => !this.#known.has(name));
    const symbols = connection.api.batch(...missing.map((name) => checker.resolveName.gen(name, ANY_MEANING)));
    symbols.forEach((symbol, index) => this.#known.set(missing[index]!, declaringFiles(symbol)));
    return names.map((name) => this.#known.get(name)!);
  }
}
