// `npm run soak:cut -- TSCONFIG...`: holds the cut against the whole text, in projects whose packages are installed.
import path from "node:path";
import { API } from "typescript/sync";
import { compareCuts } from "./compare.ts";

const tsconfigs = process.argv.slice(2).map((file) => path.resolve(process.env.INIT_CWD ?? ".", file));
if (tsconfigs.length === 0) {
  console.error("Usage: npm run soak:cut -- TSCONFIG...");
  process.exitCode = 2;
}
for (const tsconfig of tsconfigs) {
  const api = new API({ cwd: path.dirname(tsconfig) });
  const { files, sizes, findings, problems } = compareCuts(api, tsconfig);
  api.close();
  for (const problem of problems) console.log(problem);
  const share = Math.round((100 * sizes[1]) / sizes[0]);
  console.log(
    `${tsconfig}: ${files} files cut to ${share}%; ${findings} findings agree; ${problems.length} differences.`,
  );
  if (problems.length > 0) process.exitCode = 1;
}
