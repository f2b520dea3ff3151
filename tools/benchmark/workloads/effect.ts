// A real code base: the sources that `effect` and six of its siblings ship on npm, about 300,000 lines.
// Each package is one target, since the modules inside one import each other in cycles.
import fs from "node:fs";
import path from "node:path";
import { editFile } from "../basics/files.ts";
import { COMMON_OPTIONS, COMMON_PACKAGES, type Workload } from "./workload.ts";

const SOURCES = [
  { name: "effect", version: "3.22.6", deps: [], packages: ["@standard-schema/spec", "fast-check"] },
  { name: "typeclass", version: "0.41.0", deps: ["effect"], packages: [] },
  { name: "printer", version: "0.51.0", deps: ["effect", "typeclass"], packages: [] },
  { name: "printer-ansi", version: "0.51.0", deps: ["effect", "printer", "typeclass"], packages: [] },
  { name: "platform", version: "0.97.2", deps: ["effect"], packages: ["find-my-way-ts", "msgpackr", "multipasta"] },
  { name: "rpc", version: "0.76.2", deps: ["effect", "platform"], packages: ["msgpackr"] },
  {
    name: "cli",
    version: "0.77.2",
    deps: ["effect", "platform", "printer", "printer-ansi"],
    packages: ["ini", "toml", "yaml"],
  },
];

const THIRD_PARTY = {
  "@standard-schema/spec": "1.1.0",
  "@types/ini": "4.1.1",
  "fast-check": "3.23.2",
  "find-my-way-ts": "0.1.6",
  ini: "4.1.3",
  msgpackr: "1.12.1",
  multipasta: "0.2.9",
  toml: "4.3.0",
  yaml: "2.9.1",
};

// Written for an older compiler and DOM library. The benchmark times checks that pass.
const FILES_WITH_ERRORS = ["platform/HttpApiClient.ts", "platform/Socket.ts"];

export function effectWorkload(): Workload {
  const paths = SOURCES.flatMap(({ name }) => [
    [packageName(name), [`./${name}/index`]],
    [`${packageName(name)}/*`, [`./${name}/*`]],
  ]);
  return {
    name: "effect",
    targets: SOURCES.map(({ name, deps, packages }) => ({
      name,
      deps,
      packages: ["@types/node", ...packages],
      srcs: "**/*.ts",
    })),
    packages: {
      ...COMMON_PACKAGES,
      ...THIRD_PARTY,
      ...Object.fromEntries(SOURCES.map(({ name, version }) => [packageName(name), version])),
    },
    compilerOptions: { ...COMMON_OPTIONS, paths: Object.fromEntries(paths) },
    include: SOURCES.map(({ name }) => name),
    editedFile: "effect/Function.ts",
    largeFile: "effect/Schema.ts",
    writeSources(folder) {
      for (const { name } of SOURCES) {
        const installed = path.join(folder, "node_modules", packageName(name));
        fs.cpSync(path.join(installed, "src"), path.join(folder, name), { recursive: true });
        // So that no contender can fall back on the published declarations.
        fs.rmSync(installed, { recursive: true });
      }
      for (const file of FILES_WITH_ERRORS) editFile(folder, file, (text) => `// @ts-nocheck\n${text}`);
    },
  };
}

function packageName(target: string): string {
  return target === "effect" ? target : `@effect/${target}`;
}
