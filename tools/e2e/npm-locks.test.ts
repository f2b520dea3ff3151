// Locks and package.json files as users save them, and ones that npm could not have written.
import { beforeAll, expect, test } from "vitest";
import { type Content, findingsUnder, newPackage, type TestPackage } from "./support/index.ts";

let pkg: TestPackage;
let npm: string;
let lock: string;
let manifest: string;

beforeAll(async () => {
  pkg = newPackage();
  npm = await pkg.npm({ description: "Ünïcödé ✓", dependencies: { p: "1.0.0" } }, [
    { name: "p", files: { "index.d.ts": "export const n: number;" } },
  ]);
  pkg.library("a", { "a.ts": 'import { n } from "p";\nn.length;' }, { deps: [`${npm}//p`] });
  lock = pkg.read("package-lock.json");
  manifest = pkg.read("package.json");
});

const utf16 = (text: string): Buffer => Buffer.from(`\uFEFF${text}`, "utf16le");

function withEntries(entries: object): object {
  const content = JSON.parse(lock);
  return { ...content, packages: { ...content.packages, ...entries } };
}

function withFields(fields: object): object {
  return withEntries({ "node_modules/p": { ...JSON.parse(lock).packages["node_modules/p"], ...fields } });
}

async function failureWith(files: Record<string, Content>): Promise<string> {
  pkg.write(files);
  const { exitCode, output } = await pkg.build("a");
  expect(exitCode).not.toBe(0);
  return output;
}

test.each([
  ["a byte-order mark and CRLF", (text: string) => `\uFEFF${text.replaceAll("\n", "\r\n")}`],
  ["no line ends, after blank lines", (text: string) => `\n\n\t\n\n${JSON.stringify(JSON.parse(text))}`],
])("reads both files with %s", async (_, save) => {
  pkg.write({ "package-lock.json": save(lock), "package.json": save(manifest) });
  const result = await pkg.build("a");
  expect(findingsUnder(result.findings), result.output).toEqual(["a/a.ts:2 TS2339"]);
});

test.each<[string, () => Content, RegExp]>([
  ["is empty", () => "", /package-lock.json is empty\. Run `npm install --package-lock-only`/],
  ["is missing", () => null, /package-lock.json does not exist\. Run `npm install/],
  ["is in UTF-16", () => utf16(lock), /package-lock.json is saved as UTF-16.*Save it as UTF-8/],
  ["has a comment", () => `//\n${lock}`, /package-lock.json is not valid JSON; npm allows neither comments/],
  ["has a conflict", () => lock.replace("\n", "\n<<<<<<< HEAD\n"), /holds a merge conflict\. Run `npm install/],
  ["is of version 1", () => ({ lockfileVersion: 1 }), /has lockfileVersion 1.*--lockfile-version=3/],
  ["is a package.json", () => manifest, /is not an npm lock: it has no lockfileVersion\. Run `npm install/],
  ["has an entry that is null", () => withEntries({ "node_modules/q": null }), /"node_modules\/q" is not an object/],
  ["has a list for a map", () => withFields({ dependencies: ["q"] }), /has a malformed `dependencies`\. Restore it/],
  ["has Starlark in a name", () => withEntries({ 'node_modules/q"+fail()+"': {} }), /does not end in a package name/],
  ["has an option for a name", () => withFields({ name: "--prefix=/" }), /"--prefix=\/", which is not a package name/],
  ["has a flag after a line end", () => withFields({ version: "1\n--out=x" }), /has a malformed `version`/],
  ["has a path for a version", () => withFields({ version: "../x", resolved: "" }), /which is not a version number/],
  ["has a bare path for a URL", () => withFields({ resolved: "../x" }), /which is not a URL or a `file:` path/],
  ["climbs out of node_modules", () => withEntries({ "node_modules/../../x": {} }), /is not a plain relative path/],
  ["has an absolute location", () => withEntries({ "/x": {} }), /"\/x" is not a plain relative path/],
  [
    "takes a tarball from outside the workspace",
    () => withFields({ resolved: "file:../../p.tgz" }),
    /takes a package from "\.\.\/\.\.\/p\.tgz", which is outside its repository\. Move the package inside/,
  ],
  [
    "links to a folder outside the workspace",
    () => withEntries({ "node_modules/p": { link: true, resolved: "../../p" }, "../../p": { version: "1.0.0" } }),
    /takes a package from "\.\.\/\.\.\/p", which is outside its repository/,
  ],
  [
    "pins other bytes",
    () => withFields({ integrity: `sha512-${Buffer.alloc(64).toString("base64")}` }),
    /p-1\.0\.0\.tgz is missing, or differs from what .* pins\. Restore it/,
  ],
])("refuses a lock that %s", async (_, content, message) => {
  expect(await failureWith({ "package-lock.json": content() })).toMatch(message);
});

test.each<[string, () => Content, RegExp]>([
  ["is empty", () => "", /package\.json is empty\. Once it is repaired, run `npm install`/],
  ["is in UTF-16", () => utf16(manifest), /package\.json is saved as UTF-16/],
  [
    "is out of step",
    () => ({ dependencies: { p: "2.0.0", added: "1" }, workspaces: ["x"] }),
    /out of step with package\.json: p is required as 2\.0\.0 but locked for 1\.0\.0; the lock lacks added; their workspaces differ\. Run `npm install`/,
  ],
  ["has dropped a package", () => ({}), /the lock has p, which is no longer required/],
])("refuses a package.json that %s", async (_, content, message) => {
  expect(await failureWith({ "package.json": content() })).toMatch(message);
});

test.each([
  ["bun.lockb", "is Bun's binary lock, which npm.packages does not read. Run `bun install --save-text-lockfile"],
  ["deno.lock", "is a lock of Deno, which npm.packages does not read. Run `npm install"],
  ["pnpm-lock.yaml", "is empty. Run `pnpm install`."],
])("names the tool of %s", async (file, message) => {
  const module = pkg.workspace.read("MODULE.bazel");
  pkg.workspace.write({ "MODULE.bazel": module.replace(pkg.label(":package-lock.json"), pkg.label(`:${file}`)) });
  expect(await failureWith({ [file]: "" })).toContain(`${file} ${message}`);
});

test("a link to the outside does no harm while nothing needs it", async () => {
  const entries = { "node_modules/q": { link: true, resolved: "../../q" }, "../../q": { version: "1.0.0" } };
  pkg.write({ "package-lock.json": withEntries(entries) });
  expect(findingsUnder((await pkg.build("a")).findings)).toEqual(["a/a.ts:2 TS2339"]);
});
