// One monorepo, in the spelling of each package manager. Every package's `value` has a type that says which copy it is.
import type { Files } from "../support/files.ts";
import type { Manager } from "../support/npm-managers.ts";
import type { NpmPackage } from "../support/npm-registry.ts";

function declaring(name: string, declarations: string, fields: object = {}): NpmPackage {
  return { name, files: { "index.d.ts": `${declarations}\n` }, ...fields };
}

const value = (text: string | number): string => `export const value: ${JSON.stringify(text)};`;
const valueOf = (name: string): string => `export { value } from "${name}";`;
const PEER = { peerDependencies: { versioned: "*" } };

export const PACKAGES: NpmPackage[] = [
  declaring("versioned", value(1)),
  declaring("versioned", value(2), { version: "2.0.0" }),
  declaring("nested", valueOf("versioned"), { dependencies: { versioned: "1" } }),
  declaring("peer", valueOf("versioned"), PEER),
  declaring("old-peer", valueOf("deep-peer"), { ...PEER, dependencies: { "deep-peer": "1" } }),
  declaring("deep-peer", valueOf("versioned"), PEER),
  declaring("no-peer", valueOf("versioned")),
  declaring("inner-peer", valueOf("versioned"), PEER),
  declaring("wrapper", valueOf("inner-peer"), { ...PEER, dependencies: { "inner-peer": "1" } }),
  declaring("host", valueOf("peer"), { dependencies: { peer: "1", versioned: "1" } }),
  declaring("ping", `${valueOf("pong")}\nexport type Ping = "cycle";`, { dependencies: { pong: "1" } }),
  declaring("pong", 'export const value: import("ping").Ping;', { dependencies: { ping: "1" } }),
  declaring("native", valueOf("native-here"), {
    optionalDependencies: { "native-here": "1", "native-aix-ppc64": "1" },
  }),
  declaring("native-here", value("here"), { os: [process.platform], cpu: [process.arch] }),
  declaring("native-aix-ppc64", value("aix"), { os: ["aix"], cpu: ["ppc64"] }),
  { name: "@scope/untyped", files: { "index.js": "" } },
  declaring("@types/scope__untyped", value("types")),
  declaring("@types/setting", "declare const setting: 1;"),
  declaring("@types/setting", "declare const setting: 2;", { version: "2.0.0" }),
  declaring("careless", valueOf("as-careless")),
  declaring("as-careless", valueOf("hoisted")),
  declaring("hoisted", value("hoisted")),
  declaring("holder", "export {};", { dependencies: { "as-careless": "1", hoisted: "1" } }),
  declaring("patched", value("as published")),
  declaring("forced", value("unforced")),
  declaring("forced", value("forced"), { version: "2.0.0" }),
  declaring("overridden", valueOf("forced"), { dependencies: { forced: "1" } }),
  declaring("unused", value("unused")),
];

/** To be packed into `vendor/`. */
export const VENDORED: NpmPackage = declaring("vendored", valueOf("versioned"), { dependencies: { versioned: "1" } });

/** By workspace, the names that its code imports. Under some package managers, some of them are not there. */
export const IMPORTS: Record<string, string[]> = {
  ".": [
    ..."versioned nested renamed peer wrapper host ping native careless hoisted patched overridden".split(" "),
    ..."@scope/untyped vendored copied".split(" "),
  ],
  "packages/old": ["versioned", "peer", "wrapper", "nested", "old-peer", "no-peer", "@acme/lib"],
  "packages/lib": ["versioned", "peer"],
};

const PATCH = `diff --git a/index.d.ts b/index.d.ts
index 1111111..2222222 100644
--- a/index.d.ts
+++ b/index.d.ts
@@ -1 +1 @@
-${value("as published")}
+${valueOf("./added")}
diff --git a/added.d.ts b/added.d.ts
new file mode 100644
index 0000000..3333333
--- /dev/null
+++ b/added.d.ts
@@ -0,0 +1 @@
+${value("patched")}
`;

/** `linker` is the package manager's own word for a layout other than its default. */
export function monorepo(manager: Manager, linker?: string): Files {
  const isClassic = manager === "yarn 1";
  const settings = {
    catalog: { versioned: "^2.0.0" },
    overrides: { forced: "2.0.0" },
    patchedDependencies: { "patched@1.0.0": "patches/patched.patch" },
  };
  const listed =
    "nested peer wrapper host ping native careless holder overridden unused @scope/untyped @types/scope__untyped";
  const root = {
    name: "root",
    private: true,
    dependencies: {
      ...Object.fromEntries(listed.split(" ").map((name) => [name, "1"])),
      copied: "file:./vendor/copied",
      patched: manager === "yarn 4" ? "patch:patched@npm%3A1.0.0#~/patches/patched.patch" : "1.0.0",
      renamed: "npm:versioned@1",
      vendored: "file:./vendor/vendored-1.0.0.tgz",
      versioned: "2",
    },
    devDependencies: { "@types/setting": "2" },
  };
  const workspaces = ["packages/*"];
  const yarn = { "package.json": { ...root, workspaces, resolutions: settings.overrides } };
  const own: Record<string, Files> = {
    bun: {
      "package.json": { ...root, workspaces, ...settings },
      ...(linker && { "bunfig.toml": `[install]\nlinker = "${linker}"\n` }),
    },
    pnpm: { "package.json": root, "pnpm-workspace.yaml": { packages: workspaces, ...settings, nodeLinker: linker } },
    yarn: isClassic ? yarn : { ...yarn, ".yarnrc.yml": { catalog: settings.catalog, nodeLinker: linker } },
  };
  return {
    ...own[manager.split(" ")[0]],
    "patches/patched.patch": PATCH,
    "vendor/copied/package.json": { name: "copied", version: "1.0.0", dependencies: { versioned: "1" } },
    "vendor/copied/index.d.ts": valueOf("versioned"),
    "packages/old/package.json": {
      name: "@acme/old",
      version: "1.0.0",
      dependencies: {
        "@acme/lib": isClassic ? "^1.0.0" : "workspace:*",
        "no-peer": "1",
        "old-peer": "1",
        peer: "1",
        versioned: "1",
        wrapper: "1",
      },
      devDependencies: { "@types/setting": "1" },
    },
    "packages/lib/package.json": {
      name: "@acme/lib",
      version: "1.0.0",
      types: "src/index.ts",
      dependencies: { peer: "1", versioned: isClassic ? "^2.0.0" : "catalog:" },
    },
    "packages/lib/src/index.ts": valueOf("versioned"),
  };
}
