// A target has 10 modules and an index (about 600 lines), and uses zod, Node's types and the DOM library.
// Published figures are comparable only while this text stays the same, so a test pins its digest.
import { writeFile } from "../basics/files.ts";
import { COMMON_OPTIONS, COMMON_PACKAGES, type Workload } from "./workload.ts";

export const SHAPES = ["layered", "chain", "wide"] as const;
export type Shape = (typeof SHAPES)[number];

/** Whether the types of exports are left to inference or written out. */
export type Exports = "inferred" | "annotated";

const LAYERS = 8;
const MODULES = 10;
const REPORTS = 6;

const ANNOTATIONS = {
  inferred: { schema: "", report: "" },
  annotated: {
    schema: ": z.ZodObject<{ id: z.ZodString; size: z.ZodNumber; tags: z.ZodArray<z.ZodString> }>",
    report: ": Promise<{ query: string; kept: { key: string; total: number }[] }>",
  },
};

/** `p0` is the most depended-on target in every shape. */
export function generatedWorkload(shape: Shape, count: number, exports: Exports = "inferred"): Workload {
  const graph = range(count).map((target) => depsOf(target, shape, count));
  return {
    name: `${exports === "annotated" ? "annotated " : ""}${shape} ${count}`,
    targets: graph.map((deps, target) => ({
      name: `p${target}`,
      deps: deps.map((dep) => `p${dep}`),
      packages: ["@types/node", "zod"],
      srcs: "*.ts",
    })),
    packages: { ...COMMON_PACKAGES, zod: "4.6.7" },
    compilerOptions: COMMON_OPTIONS,
    include: ["p*/*.ts"],
    editedFile: "p0/f0.ts",
    writeSources(folder) {
      for (const [target, deps] of graph.entries()) {
        const modules = range(MODULES);
        for (const module of modules)
          writeFile(folder, `p${target}/f${module}.ts`, source(target, module, deps, exports));
        writeFile(
          folder,
          `p${target}/index.ts`,
          modules.map((module) => `export * from "./f${module}.js";\n`).join(""),
        );
      }
    },
  };
}

function range(length: number): number[] {
  return [...Array(length).keys()];
}

function depsOf(target: number, shape: Shape, count: number): number[] {
  if (target === 0) return [];
  if (shape === "chain") return [target - 1];
  const width = Math.ceil(count / LAYERS);
  if (shape === "wide" || target < width) return [0];
  const layerBelow = (Math.floor(target / width) - 1) * width;
  return [...new Set([layerBelow + (target % width), layerBelow + ((target * 7 + 3) % width), 0])];
}

// The first dependency shows in a module's exported types; the others are used in bodies only.
function source(target: number, module: number, deps: number[], exports: Exports): string {
  const id = `${target}_${module}`;
  const imports = deps.map((dep, index) => {
    const model = index === 0 ? `, type Model${dep}_${module}` : "";
    return `import { make${dep}_${module}${model} } from "../p${dep}/index.js";\n`;
  });
  const reports = range(REPORTS).map((threshold) => report(id, threshold, exports));
  return `import { join } from "node:path";
import { z } from "zod";
${imports.join("")}
export const Schema${id}${ANNOTATIONS[exports].schema} = z.object({ id: z.string(), size: z.number(), tags: z.array(z.string()) });
export interface Model${id} extends z.infer<typeof Schema${id}> {
  parent?: ${deps.length > 0 ? `Model${deps[0]}_${module}` : "never"};
}
export function make${id}(id: string): Model${id} {
  const size = ${deps.map((dep) => `make${dep}_${module}(id).size + `).join("")}1;
  return Schema${id}.parse({ id: join(id, "body"), size, tags: [] });
}

${reports.join("\n")}`;
}

function report(id: string, threshold: number, exports: Exports): string {
  return `export async function report${id}_${threshold}(rows: Model${id}[])${ANNOTATIONS[exports].report} {
  const totals = new Map<string, number>();
  for (const row of rows) totals.set(row.id, (totals.get(row.id) ?? 0) + row.size);
  const entries = await Promise.all([...totals].map(async ([key, total]) => ({ key, total })));
  const kept = entries.filter((entry) => entry.total > ${threshold});
  return { query: new URLSearchParams(kept.map((entry) => ["key", entry.key])).toString(), kept };
}
`;
}
