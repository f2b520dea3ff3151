import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { readPack, writePack } from "./pack.ts";
import { unpack, writeTar } from "./tar.ts";

function packed(files: Record<string, string>, keepsJavaScript = false): Record<string, string> {
  const entries = Object.entries(files).map(([name, text]) => [name, Buffer.from(text)] as const);
  const pack = readPack(writePack(entries, keepsJavaScript), "p.tspack");
  return Object.fromEntries([...pack.files].map(([name, bytes]) => [name, bytes.toString()]));
}

function archiveOf(name: string, format: string): Buffer {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "tscheck-"));
  onTestFinished(() => fs.rmSync(folder, { recursive: true }));
  fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
  fs.writeFileSync(path.join(folder, name), "text");
  fs.symlinkSync(name, path.join(folder, "link.ts"));
  return execFileSync("tar", [`--format=${format}`, "-cf", "-", name, ...(format === "pax" ? ["link.ts"] : [])], {
    cwd: folder,
  });
}

test("keeps what the compiler reads, and of JavaScript the names that have no types", () => {
  const files = { "a.d.ts": "é", "a.js": "a", "b.js": "b", "c.json": "{}", "README.md": "" };
  expect(packed(files)).toEqual({ "a.d.ts": "é", "b.js": "", "c.json": "{}" });
  expect(packed(files, true)).toMatchObject({ "b.js": "b" });
});

test("leaves out paths that climb out of the package", () => {
  expect(packed({ "../a.ts": "", "b/../../a.ts": "", "./b//c.ts": "c" })).toEqual({ "b/c.ts": "c" });
});

test("names a pack that is cut short", () => {
  const bytes = writePack([["a.ts", Buffer.from("text")]]);
  expect(() => readPack(bytes.subarray(0, -1), "p.tspack")).toThrow("p.tspack is truncated or damaged");
});

test.each([
  ["ustar", `${"folder/".repeat(20)}a.ts`],
  ["pax", `${"folder/".repeat(50)}a b.ts`],
])("reads a long name from a %s archive, and no link", (format, name) => {
  expect(unpack(archiveOf(`package/${name}`, format), "p")).toEqual([[name, Buffer.from("text")]]);
});

test("refuses an archive that is cut short", () => {
  expect(() => unpack(archiveOf("a.ts", "ustar").subarray(0, 514), "p")).toThrow(/^p is not a readable.* cut short/);
});

test("writes an archive that it and tar read back", () => {
  const files: [string, Buffer][] = [
    [`${"földer/".repeat(40)}a.ts`, Buffer.from("text")],
    ["b.ts", Buffer.alloc(512, "b")],
  ];
  expect(unpack(writeTar(files), "p")).toEqual(files);
  expect(execFileSync("tar", ["-xO"], { input: writeTar(files) }).toString()).toBe(`text${"b".repeat(512)}`);
});
