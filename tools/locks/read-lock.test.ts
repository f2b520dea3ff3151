// Locks as users save and damage them. Those that package managers write are read in tools/e2e.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { type Files, writeFiles } from "../e2e/support/files.ts";
import { LockError, Project, readLock, type Tree } from "./read-lock.ts";

const HASH = "sha512-AAAA";
const MANIFEST = { name: "root", dependencies: { p: "^1.10.0" } };

const PNPM = `lockfileVersion: '9.0'
importers:
  .:
    dependencies:
      p:
        specifier: ^1.10.0
        version: 1.10.0
packages:
  p@1.10.0:
    resolution: {integrity: ${HASH}}
snapshots:
  p@1.10.0: {}
`;

const CLASSIC = `# yarn lockfile v1

p@^1.10.0:
  version "1.10.0"
  resolved "http://127.0.0.1/p/-/p-1.10.0.tgz"
  integrity ${HASH}
`;

const BERRY = `__metadata:
  version: 8

"p@npm:^1.10.0":
  version: 1.10.0
  resolution: "p@npm:1.10.0"

"root@workspace:.":
  version: 0.0.0-use.local
  resolution: "root@workspace:."
  dependencies:
    p: "npm:^1.10.0"
`;

const BUN = `{
  "lockfileVersion": 1,
  "workspaces": { "": { "name": "root", "dependencies": { "p": "^1.10.0" } } },
  "packages": {
    "p": ["p@1.10.0", "", {}, "${HASH}"],
  }
}
`;

function read(name: string, content: Files[string], files: Files = {}): Tree {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "tscheck-"));
  onTestFinished(() => fs.rmSync(folder, { recursive: true }));
  writeFiles(folder, { "package.json": MANIFEST, [name]: content, ...files });
  return readLock(new Project(folder, "web"), name);
}

function refusal(...args: Parameters<typeof read>): string {
  try {
    read(...args);
  } catch (error) {
    if (error instanceof LockError) return error.message;
    throw error;
  }
  return "The lock was read.";
}

function installed(tree: Tree, location = "node_modules/p"): object {
  const entry = tree.get(location);
  return entry.link ? tree.get(entry.resolved) : entry;
}

describe.each([
  ["pnpm", "pnpm-lock.yaml", PNPM, "pnpm"],
  ["Yarn 1", "yarn.lock", CLASSIC, "yarn"],
  ["Berry", "yarn.lock", BERRY, "yarn"],
  ["Bun", "bun.lock", BUN, "bun"],
])("a lock of %s", (_, name, text, command) => {
  const remedy = new RegExp(`^web/.*[Rr]un \`${command} install\``);

  test("gives the version, and the hash if it is a tarball's", () => {
    expect(installed(read(name, text))).toMatchObject({
      name: "p",
      version: "1.10.0",
      integrity: text === BERRY ? undefined : HASH,
    });
  });

  test.each(["\r\n", "\r"])("is read with a byte-order mark and %j", (lineEnd) => {
    const manifest = `\uFEFF${JSON.stringify(MANIFEST)}`;
    expect(read(name, `\uFEFF${text.replaceAll("\n", lineEnd)}`, { "package.json": manifest })).toEqual(
      read(name, text),
    );
  });

  test.each<[string, Files[string], Files]>([
    ["does not exist", null, {}],
    ["is empty", "\n", {}],
    ["holds a merge conflict", `${text}<<<<<<< HEAD\n`, {}],
    ["cannot be parsed", `${text}"a: [}\n`, {}],
    ["package.json cannot be parsed", text, { "package.json": "{" }],
    [
      "out of step with package.json: the lock lacks q",
      text,
      { "package.json": { dependencies: { p: "^1.10.0", q: "1" } } },
    ],
    ["out of step with package.json", text, { "package.json": { dependencies: { p: "^2.0.0" } } }],
  ])("is refused with the cause: %s", (cause, content, files) => {
    const message = refusal(name, content, files);
    expect(message).toContain(cause);
    expect(message).toMatch(remedy);
  });

  test("is refused in UTF-16", () => {
    expect(refusal(name, Buffer.from(`\uFEFF${text}`, "utf16le"))).toBe(
      `web/${name} is saved as UTF-16 or UTF-32. Save it as UTF-8.`,
    );
  });

  test("is read or refused, and never crashes the reader, wherever it is cut or loses a line", () => {
    const lines = text.split("\n");
    const cut = Array.from({ length: text.length / 7 }, (__, index) => text.slice(0, index * 7));
    for (const damaged of [...cut, ...lines.map((__, index) => lines.toSpliced(index, 1).join("\n"))]) {
      expect(refusal(name, damaged)).toMatch(/^The lock was read\.$|^web\/.* install`/);
    }
  });
});

test.each<[string, string, string, Files]>([
  [
    "has lockfileVersion 6.0, and npm.packages reads 9. Run `pnpm install` with pnpm 9 or later",
    "pnpm-lock.yaml",
    PNPM.replace("9.0", "6.0"),
    {},
  ],
  ["has lockfileVersion 1, and npm.packages reads 2 to 4", "package-lock.json", '{ "lockfileVersion": 1 }', {}],
  ["is damaged: `snapshots` lacks p@1.10.0", "pnpm-lock.yaml", PNPM.replace("  p@1.10.0: {}", ""), {}],
  [
    "is damaged: `integrity` in the resolution of p@1.10.0 is missing",
    "pnpm-lock.yaml",
    PNPM.replace("integrity", "hash"),
    {},
  ],
  [
    "is out of step with pnpm-workspace.yaml: q is required as 2 but locked for 1",
    "pnpm-lock.yaml",
    `${PNPM}catalogs: {default: {q: {specifier: 1}}}`,
    { "pnpm-workspace.yaml": "catalog: {q: 2}" },
  ],
  [
    "package.json does not exist, and web/yarn.lock cannot be read without it",
    "yarn.lock",
    CLASSIC,
    { "package.json": null },
  ],
  ["is damaged: it lacks q@1, which p needs", "yarn.lock", `${CLASSIC}  dependencies:\n    q "1"\n`, {}],
  ["has lockfileVersion 99, and npm.packages reads up to", "bun.lock", BUN.replace(": 1,", ": 99,"), {}],
])("a lock that %s", (cause, name, text, files) => {
  expect(refusal(name, text, files)).toContain(cause);
});

test("as for `npm ci`, a package.json may differ from its lock where the same packages are installed", () => {
  const packages = {
    "": { ...MANIFEST, workspaces: ["a"] },
    a: { devDependencies: { p: "1" } },
    "node_modules/a": { link: true, resolved: "a" },
    "node_modules/p": { version: "1.10.0" },
  };
  const text = JSON.stringify({ lockfileVersion: 3, packages });
  const files = (own: object): Files => ({ "package.json": packages[""], "a/package.json": { devDependencies: own } });
  for (const own of [{}, { p: "^1.9.0" }])
    expect(installed(read("package-lock.json", text, files(own)))).toMatchObject({ version: "1.10.0" });
  expect(refusal("package-lock.json", text, files({ p: "2" }))).toContain("p is required as 2 but locked for 1");
});

test.each([
  [
    "a git commit",
    "pnpm-lock.yaml",
    PNPM.replace(`integrity: ${HASH}`, "type: git, repo: 'git@host:a/p.git', commit: abc"),
    { resolved: "git+ssh://git@host/a/p.git#abc" },
  ],
  [
    "a hash in the address",
    "yarn.lock",
    CLASSIC.replace(/"\n {2}integrity.*/, `#${"00".repeat(20)}"`),
    { integrity: `sha1-${"A".repeat(27)}=` },
  ],
  [
    "a protocol of Berry's own",
    "yarn.lock",
    BERRY.replace('"p@npm:1.10.0"', '"p@exec:./make.js"'),
    { problem: expect.stringContaining("only its package manager can install") },
  ],
])("reads where a package comes from: %s", (_, name, text, fields) => {
  expect(installed(read(name, text))).toMatchObject(fields);
});
