// The example with no flag but its own. Its server also shows what is left after a shutdown.
import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { copyOfExample, findingsUnder } from "./support/index.ts";

const AS_IT_IS = { aspect: null };

function processes(): { pid: string; parent: string; command: string }[] {
  const lines = execFileSync("ps", ["-A", "-ww", "-o", "pid=,ppid=,stat=,args="], { encoding: "utf8" }).trim();
  return lines
    .split("\n")
    .map((line) => line.trim().split(/\s+/))
    .filter(([, , state]) => !state.startsWith("Z"))
    .map(([pid, parent, , ...command]) => ({ pid, parent, command: command.join(" ") }));
}

function descendantsOf(pid: string, all = processes()): typeof all {
  return all.filter(({ parent }) => parent === pid).flatMap((child) => [child, ...descendantsOf(child.pid, all)]);
}

test("the example passes, fails as its README says, and leaves no process behind", async () => {
  const example = copyOfExample("inventory", []);
  const clean = await example.build("//...", AS_IT_IS);
  expect(clean.exitCode, clean.output).toBe(0);
  expect(clean.ran("TsCheck")).toEqual(
    ["cli", "data_models", "data_persistence", "inventory_management", "order_processing"].map((n) => `//${n}:${n}`),
  );

  const product = example.read("data_models/product.ts");
  example.write({ "data_models/product.ts": product.replace("priceInCents", "price") });
  expect(findingsUnder((await example.build("//cli", AS_IT_IS)).findings)).toEqual([
    "cli/main.ts:14 TS2353",
    "order_processing/orders.ts:10 TS2339",
  ]);

  const started = descendantsOf((await example.bazel("info", "server_pid")).stdout.trim());
  expect(started.map(({ command }) => command)).toEqual(
    expect.arrayContaining([expect.stringContaining("--persistent_worker"), expect.stringMatching(/^\S*\/tsc /)]),
  );
  await example.shutdown();
  const survivors = (): typeof started => processes().filter(({ pid }) => started.some((child) => child.pid === pid));
  await expect.poll(survivors, { timeout: 20_000 }).toEqual([]);
});
