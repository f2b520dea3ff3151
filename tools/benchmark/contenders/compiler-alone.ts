// The least that checking by target can cost: one warm compiler on one thread, with real files and whole sources.
import fs from "node:fs";
import path from "node:path";
import { API } from "typescript/sync";
import { secondsOf } from "../basics/command.ts";
import { tsconfigOf, type Workload } from "../workloads/workload.ts";

/** `folder` has the installed workload. */
export async function secondsOfCompilerAlone(workload: Workload, folder: string): Promise<number> {
  const api = new API({ cwd: folder });
  try {
    return await secondsOf(async () => {
      let previous: { dispose(): void } | undefined;
      for (const target of workload.targets) {
        const { options } = api.parseConfigFile(path.join(folder, tsconfigOf(target)));
        const names = fs.readdirSync(path.join(folder, target.name), { recursive: true, encoding: "utf8" });
        const sources = names.filter((name) => /\.tsx?$/.test(name) && !name.startsWith("node_modules"));
        const rootFiles = sources.map((name) => path.join(folder, target.name, name));
        const compilerOptions = { ...options, singleThreaded: true };
        const snapshot = api.createSnapshot({ createPrograms: [{ rootFiles, compilerOptions }] });
        const [error] = snapshot.operation.createdPrograms![0]!.getSemanticDiagnostics(rootFiles);
        if (error) throw new Error(`The compiler alone finds an error in ${error.fileName}: ${error.text}`);
        previous?.dispose();
        previous = snapshot;
      }
    });
  } finally {
    api.close();
  }
}
