import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { temporaryFolder } from "../../testing/project.ts";
import { Store } from "./store.ts";

const RECORD = { context: "a", layout: "", scope: "", files: [], others: {}, dependsOnOrder: false, sources: {} };

test("workers of one checker share records, and those of another do not see them", () => {
  const folder = temporaryFolder();
  new Store(folder, "one").write("key", RECORD);
  expect(new Store(folder, "one").read("key")).toEqual(RECORD);
  expect(new Store(folder, "other").read("key")).toBeUndefined();
});

test("a worker that cannot write the folder keeps its own records", () => {
  const file = path.join(temporaryFolder(), "file");
  fs.writeFileSync(file, "");
  const store = new Store(path.join(file, "store"));
  store.write("key", RECORD);
  expect(store.read("key")).toEqual(RECORD);
});

test("the oldest records go when the folder is over its limit", () => {
  const folder = temporaryFolder();
  for (const [index, name] of ["old", "newer"].entries()) {
    fs.writeFileSync(path.join(folder, name), "");
    fs.truncateSync(path.join(folder, name), 300 * 1024 * 1024);
    fs.utimesSync(path.join(folder, name), index, index);
  }
  const store = new Store(folder);
  store.write("key", RECORD);
  expect(fs.readdirSync(folder)).toContain("newer");
  expect(fs.readdirSync(folder)).not.toContain("old");
  expect(store.read("key")).toEqual(RECORD);
});
