// `npm run watch` as package.json has it, in a copy of the example.
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { copyOfExample, findingsIn, findingsUnder, PROJECT, scratchFolder, writeFiles } from "./support/index.ts";

const PATIENCE = { timeout: 120_000 };

test("npm run watch checks again on each save", async () => {
  const example = copyOfExample("inventory", []);
  const folder = scratchFolder();
  const { watch } = JSON.parse(fs.readFileSync(path.join(PROJECT, "package.json"), "utf8")).scripts;
  const script = watch.replace("examples/inventory", `'${example.root}'`).replace("../..", `'${PROJECT}'`);
  expect(script).not.toContain("examples/");
  writeFiles(folder, { "package.json": { scripts: { watch: script } } });

  // In a group of its own, so that a signal reaches all that Ctrl-C would.
  const env = { ...process.env, BAZEL: example.executable };
  const child = spawn("npm", ["run", "watch", "--no-update-notifier"], { cwd: folder, env, detached: true });
  const closed = once(child, "close");
  let output = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (text) => (output += text));
  const save = (text: string): void => {
    output = "";
    example.write({ "data_models/product.ts": text });
  };
  try {
    await expect.poll(() => output, PATIENCE).toContain("Build completed successfully");
    const product = example.read("data_models/product.ts");

    save(product.replace("priceInCents", "price"));
    await expect.poll(() => output, PATIENCE).toContain("Build did NOT complete successfully");
    expect(findingsUnder(findingsIn(output))).toEqual([
      "cli/main.ts:14 TS2353",
      "order_processing/orders.ts:10 TS2339",
    ]);

    save(product);
    await expect.poll(() => output, PATIENCE).toContain("Build completed successfully");
  } finally {
    if (child.exitCode === null) process.kill(-child.pid, "SIGTERM");
    await closed;
  }
});
