import { createHash } from "node:crypto";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { writeBazelFiles, writeManifest, writeTsconfigs } from "./build-files.ts";
import { generatedWorkload } from "./generated.ts";

test("layered 100 is the workload that the published figures were measured on", () => {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "workload-"));
  onTestFinished(() => fs.rmSync(folder, { recursive: true }));
  const workload = generatedWorkload("layered", 100);
  writeManifest(workload, folder);
  workload.writeSources(folder);
  writeTsconfigs(workload, folder);
  writeBazelFiles(workload, folder, "/rules");

  const hash = createHash("sha256");
  for (const name of fs.readdirSync(folder, { recursive: true, encoding: "utf8" }).sort()) {
    const file = path.join(folder, name);
    if (fs.statSync(file).isFile()) hash.update(`${name}\n`).update(fs.readFileSync(file));
  }
  expect(hash.digest("hex")).toBe("7e8396857b7675744024cc846011d16bbc12331ca310274452bb16c928ffc369");
});
