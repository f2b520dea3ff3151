// A tangle is one target of many files that import each other in cycles. Two targets of one module each lie below it.
import { type Files, type Graph, STRICT_OPTIONS } from "../../testing/project.ts";
import { type Code, filesOfCode, probeOf } from "../graphs/code.ts";
import { NPM } from "../packages.ts";
import { type Context, DEFINITIONS, LOOPS, READERS, WRITERS } from "./lines.ts";

export const MODULES = 14;

export interface Line {
  kind: string;
  /** Chooses the module that it names. */
  other: number;
}

export interface Module {
  /** "shadowed" is in a folder, beside a declaration file that its specifier finds first. */
  place: "absent" | "file" | "folder" | "shadowed";
  isString: boolean;
  isKeyString: boolean;
  /** These two change no type: one moves every line, and one is in a body. */
  padding: number;
  revision: number;
  /** Whether its imports stand in the opposite order, which moves files in the program. */
  isReversed: boolean;
  definitions: Record<string, Line>;
  loop: string;
  readers: Line[];
  writers: Line[];
}

const globals = (T: string): string =>
  [
    `declare const shared: { a: ${T} };`,
    "declare function lazy<T>(get: () => T): () => T;",
    'interface Left { (): "shared" }',
    "interface Routes {}",
    "type Endless<T, Go> = Go extends 1 ? Endless<[T], Go> | 1 : 0;",
  ].join("\n");

/** The other files of the big target, and the texts that each may have. It starts with the first. */
export const SIDE_FILES: Record<string, (string | undefined)[]> = {
  "globals.d.ts": [globals("number"), globals("string"), `\n${globals("number")}`, undefined],
  "ambient.d.ts": [...["number", "string"].map((T) => `declare module "virtual" { const a: ${T} }`), undefined],
  "data.json": ['{ "a": 1 }', '{ "a": "" }', '{ "a": 2 }', undefined],
  "late.ts": [undefined, "export {};", "const extra = 1;", "const extra = 1;\nexport {};"],
  "script.ts": [undefined, 'interface Left { (): "script" }', "declare const extra: string;"],
  "view.tsx": [2, 3, 4].map(
    (index) => `import * as React from "./m${index}";\nexport function view(): void { <b />; }`,
  ),
  "routes.ts": [
    undefined,
    ...[2, 3].map(
      (index) => `import * as all from "./m${index}";\ndeclare global { interface Routes { all: typeof all } }`,
    ),
  ],
  "loose.js": [undefined, "var extra = 1;", 'import { v } from "./m5";\nv.a.length;'],
};

export const OPTIONS = [
  {},
  { noImplicitAny: false },
  { noUnusedLocals: true },
  { declaration: true },
  { strictNullChecks: false },
  { lib: ["es2022", "dom"] },
  { moduleDetection: "force" },
];

export interface Tangle {
  modules: Module[];
  /** By name, an index into SIDE_FILES. */
  sides: Record<string, number>;
  /** A module of the big target, which another of its files probes. */
  code: Code;
  /** An index into OPTIONS. */
  options: number;
  mode: "annotated" | "checked" | "unchecked";
}

const targetOf = (index: number): string => ["deep", "base"][index] ?? "big";
export const partnerOf = (index: number): number => (index < 2 ? index : index ^ 1);

function textOf(module: Module, index: number): string {
  const { place, isString, padding, revision, isReversed, definitions, loop, readers, writers } = module;
  const imports = new Set<string>();
  const context = (other: number, id: string): Context => {
    const from = `${place === "file" ? ".." : "~"}/${targetOf(other)}/m${other}`;
    return {
      T: isString ? "string" : "number",
      U: module.isKeyString ? "string" : "number",
      t: isString ? '"text"' : "1",
      id: `${id}_${index}`,
      from,
      get m() {
        imports.add(`import * as m${other} from "${from}";`);
        return `m${other}`;
      },
    };
  };

  // Definitions name a module close below, so that chains grow long.
  const lower = (other: number): number => Math.max(index - 1 - (other % 3), index > 1 ? 1 : 0);
  const anyOther = (other: number): number => 1 + ((index + (other % (MODULES - 2))) % (MODULES - 1));
  const isBig = index > 1;
  const lines = [
    ...Object.entries(DEFINITIONS).map(([name, ways]) => {
      const { kind, other } = definitions[name];
      const isOwn = index === 0 || (!isBig && kind.startsWith("from"));
      return (isOwn ? Object.values(ways)[0] : ways[kind])(context(lower(other), name));
    }),
    LOOPS[isBig ? loop : "none"](context(partnerOf(index), "loop")),
    ...(isBig ? readers : []).map(({ kind, other }, n) => READERS[kind](context(anyOther(other), `r${n}`))),
    ...writers.map(({ kind, other }, n) => WRITERS[kind](context(isBig ? anyOther(other) : 0, `w${n}`))),
    `export function revision(): number { return ${revision}; }`,
  ];
  const isHeader = (line: string): boolean => /^\/\/.*$/.test(line);
  const rest = lines.filter((line) => !isHeader(line));
  return [
    ...lines.filter(isHeader),
    ...Array(padding).fill("// padding"),
    ...(isReversed ? [...imports].reverse() : imports),
    ...rest,
  ].join("\n");
}

function filesOf(module: Module, index: number): Files {
  if (module.place === "absent") return {};
  if (module.place === "file") return { [`m${index}.ts`]: textOf(module, index) };
  const shadow = `export * from "./m${index}/index";\nexport const v: { a: boolean };`;
  return {
    [`m${index}/index.ts`]: textOf(module, index),
    ...(module.place === "shadowed" && { [`m${index}.d.ts`]: shadow }),
  };
}

/** By the way in which a module defines `K`, a value that tells whether that has changed. */
const WATCHED: Record<string, string> = { own: "{}", aliased: "{ n: 1 }", renamed: "{ inner: 1 }" };

/** Files that no edit touches, and that can tell each change which declarations do not show. */
function watchersOf(modules: Module[]): Files {
  const files = Object.entries(WATCHED).map(([kind, value]) => {
    const lines = modules.flatMap(({ definitions }, index) =>
      index > 1 && definitions.K.kind === kind ? `(${value}) satisfies import("./m${index}").K;` : [],
    );
    return [`watch_${kind}.ts`, ["export {};", ...lines].join("\n")];
  });
  const ofRoutes = 'export {};\nnull! as "bonus" & keyof Routes[keyof Routes] satisfies never;';
  return { ...Object.fromEntries(files), "watch_routes.ts": ofRoutes };
}

/** So that no edit touches half of the text, after which a worker reuses nothing. */
const BALLAST = `export {};\n/*${" ".repeat(50_000)}*/`;

const PACKAGES = ["box", "reset", "second"];
const TANGLE_NPM = Object.fromEntries(PACKAGES.map((name) => [name, NPM[name]]));

export function graphOf({ modules, sides, code, options, mode }: Tangle): Graph {
  const [deep, base, ...big] = modules.map(filesOf);
  const compilerOptions = {
    ...STRICT_OPTIONS,
    jsx: "react",
    noErrorTruncation: true,
    paths: { "~/*": ["../*"] },
  };
  const config = (more = {}): Files => ({ "tsconfig.json": { compilerOptions: { ...compilerOptions, ...more } } });
  const sideFiles = Object.entries(SIDE_FILES).map(([name, texts]) => [name, texts[(sides[name] ?? 0) % texts.length]]);
  const npm = PACKAGES.map((name) => `@npm//${name}`);
  return {
    npm: TANGLE_NPM,
    targets: {
      deep: { files: { ...deep, ...config() }, deps: npm },
      base: { files: { ...base, ...config() }, deps: ["deep", ...npm] },
      big: {
        files: Object.assign(
          Object.fromEntries(sideFiles.filter(([, text]) => text)),
          ...big,
          watchersOf(modules),
          filesOfCode("code", code),
          { "code_probe.ts": probeOf("./code", code), "ballast.ts": BALLAST },
          config(OPTIONS[options]),
        ),
        deps: ["base", ...npm],
        annotated: mode === "annotated",
        unchecked: mode === "unchecked",
      },
    },
  };
}
