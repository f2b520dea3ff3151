// Usage: node aside-main.js COMPILER < PLAN. Prints the type diagnostics of the plan that aside.ts wrote.
import { readFileSync } from "node:fs";
import { deserialize } from "node:v8";
import { BoundedMap } from "../basics/bounded-map.ts";
import { FileTree } from "../inputs/file-tree.ts";
import { packedFolder } from "../inputs/packages.ts";
import { InputFiles } from "../request/input-files.ts";
import type { AsidePlan } from "./aside.ts";
import { NativeCompiler } from "./native-compiler.ts";

const { files, links, packs, ...plan } = deserialize(readFileSync(0)) as AsidePlan;
const inputs = new InputFiles(new BoundedMap(0), undefined);
const folders = new Map(Array.from(packs, ([folder, path]) => [folder, packedFolder(path, inputs)]));

const compiler = new NativeCompiler(process.argv[2]!, true);
const program = compiler.load({ ...plan, tree: new FileTree(files, links, folders), isPlainModule: () => false });
const diagnostics = await program.typeDiagnostics();
compiler.release();
process.stdout.write(`${JSON.stringify(diagnostics)}\n`, () => process.exit());
