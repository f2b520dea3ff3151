import { posix } from "node:path";
import { type API, type CompilerOptions, ModuleKind, type RawCompilerOptions, type Snapshot } from "typescript/sync";
import { parentOf } from "../basics/paths.ts";
import type { FileTree } from "../inputs/file-tree.ts";
import type { Query } from "../program/compiler.ts";
import { classicResolver } from "./tsconfig/classic.ts";
import { isEsModule, isNodeStyle } from "./tsconfig/options.ts";

type Mode = ModuleKind.CommonJS | ModuleKind.ESNext;

function modeOf({ importer, reference }: Query, tree: FileTree, options: CompilerOptions): Mode {
  const pick = (isEsm: boolean): Mode => (isEsm ? ModuleKind.ESNext : ModuleKind.CommonJS);
  if (reference.mode === "import" || reference.mode === "require") return pick(reference.mode === "import");
  if (reference.mode === "dynamic" && isNodeStyle(options)) return pick(true);
  return pick(isEsModule(importer, tree, options));
}

export function resolvePath(tree: FileTree, importer: string, text: string): string | undefined {
  const path = posix.resolve(parentOf(importer), text);
  return ["", ".ts", ".tsx", ".d.ts"].map((extension) => path + extension).find((file) => tree.isFile(file));
}

/** Resolves references that no loaded file has, as the compiler would under the given options. */
export function resolveFiles(
  api: API,
  snapshot: Snapshot | undefined,
  tree: FileTree,
  options: CompilerOptions,
  queries: readonly Query[],
): (string | undefined)[] {
  if (queries.length === 0) return [];
  const resolver = api.createModuleResolver(options as RawCompilerOptions);
  const moduleResolver = classicResolver(api, options) ?? resolver;
  const keyed = queries.map((query) => {
    const { kind, text } = query.reference;
    const mode = modeOf(query, tree, options);
    return { key: `${kind} ${mode} ${parentOf(query.importer)}\n${text}`, importer: query.importer, kind, text, mode };
  });
  const distinct = [...new Map(keyed.map((query) => [query.key, query])).values()];
  const files = api.batch(
    ...distinct.map(function* ({ importer, kind, text, mode }) {
      if (kind === "path") return resolvePath(tree, importer, text);
      if (kind === "types") {
        const result = yield* resolver.resolveTypeReferenceDirective.gen(text, importer, mode, { snapshot });
        return result.resolvedTypeReferenceDirective?.resolvedFileName;
      }
      const result = yield* moduleResolver.resolveModuleName.gen(text, parentOf(importer), mode, { snapshot });
      return result.resolvedModule?.resolvedFileName;
    }),
  );
  resolver.dispose();
  const byKey = new Map(distinct.map(({ key }, index) => [key, files[index] && tree.realPath(files[index])]));
  return keyed.map(({ key }) => byKey.get(key) || undefined);
}
