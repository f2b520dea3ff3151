// TypeScript 7's libraries for the DOM and for workers load that of ES2015. Those of TypeScript 5 did not.
import type { OpenProgram } from "../session/open-program.ts";

/** Under `libReplacement` the compiler takes these in place of its own libraries. They are empty. */
export const BLANK_LIBRARIES = ["lib-es2015/index.d.ts", "lib-es2018/asynciterable.d.ts"].map(
  (name) => `/node_modules/@typescript/${name}`,
);

const BRINGS_THEM = /^(?:es6|es2015|es2018\.asynciterable|esnext\.asynciterable)$/i;

/** Whether the program has the library of ES2015 only by way of those two. */
export function hasUnwantedLibrary(open: OpenProgram): boolean {
  const { options, files, connection, plan } = open;
  const libraries = options.lib?.map((file) => file.replace(/^lib\.|\.d\.ts$/g, ""));
  const has = (name: string): boolean => files.has(`${connection.libraries.path}/lib.${name}.d.ts`);
  if (!libraries || libraries.some((name) => BRINGS_THEM.test(name)) || !has("es2015") || has("es2016")) return false;
  const others = [...files].filter(
    (file) => !connection.libraries.nameOf(file) && plan.tree.read(file)?.includes("lib="),
  );
  return !open
    .parsed(others)
    .some(({ libReferenceDirectives }) => libReferenceDirectives.some(({ fileName }) => BRINGS_THEM.test(fileName)));
}
