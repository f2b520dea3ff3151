// The locks of pnpm, Yarn and Bun. Each package manager writes its lock, and installs the tree that `tsc` checks.
import fs from "node:fs";
import path from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { IMPORTS, monorepo, PACKAGES, VENDORED } from "./cases/monorepo.ts";
import {
  findingsUnder,
  installWith,
  lockOf,
  type Manager,
  newPackage,
  npmHub,
  pack,
  PROJECT,
  requireSuccess,
  type Result,
  runProgram,
  scratchFolder,
  type TestPackage,
  withRegistry,
} from "./support/index.ts";

const SETUPS: [Manager, linker?: string][] = [["pnpm 12"], ["yarn 1"], ["yarn 4", "node-modules"], ["bun"]];

const OPTIONS = { lib: ["es2023"], module: "preserve", skipLibCheck: true, types: ["*"] };

/** Every line has an error, whose message spells out the type that the line sees. */
function probes(names: string[]): string {
  const imports = names.map(
    (name, index) => `import { value as v${index} } from "${name}"; export const e${index}: null = v${index};`,
  );
  return [...imports, "export const global: null = setting;"].join("\n");
}

/** By workspace, `LINE CODE: MESSAGE` for each error in its probes. */
function messagesIn(output: string): string[] {
  return Array.from(
    output.matchAll(/uses\/a\.ts[:(](\d+)\S* (?:- )?error (\S+ .*)/g),
    ([, line, text]) => `${line} ${text}`,
  );
}

function writeTargets(pkg: TestPackage, manager: Manager, hub: string): string[] {
  pkg.write({ "packages/lib/BUILD.bazel": null });
  pkg.library(
    "packages/lib",
    { "src/index.ts": pkg.read("packages/lib/src/index.ts"), "package.json": pkg.read("packages/lib/package.json") },
    { deps: [`@${hub}//versioned`] },
  );
  for (const [workspace, names] of Object.entries(IMPORTS)) {
    // A store offers a workspace only what it lists, so a probe of another name has no target.
    const isOffered = (name: string): boolean =>
      [workspace, "."].some((folder) => fs.existsSync(path.join(pkg.folder, folder, "node_modules", name)));
    const deps = [...names, "@types/setting"]
      .filter(isOffered)
      .map((name) => (name === "@acme/lib" ? "packages/lib" : `@${hub}//${name}`));
    const paths = workspace === "packages/old" && {
      aliased: [`${isFlat(manager) ? "../../.." : ".."}/node_modules/@acme/lib/src`],
    };
    const files = {
      "a.ts": probes([...names, ...(paths ? ["aliased"] : [])]),
      "tsconfig.json": { compilerOptions: { ...OPTIONS, ...(paths && { paths }) } },
    };
    pkg.library(path.join(workspace, "uses"), files, { deps });
  }
  return Object.keys(IMPORTS).map((workspace) => pkg.label(path.join(workspace, "uses")));
}

const isFlat = (manager: Manager): boolean => manager.startsWith("yarn");

const packages = new Map<Manager, TestPackage>();
const fromTsc = new Map<string, string[]>();
const requests: string[] = [];
let result: Result;

// One build for all: each change of MODULE.bazel reads every lock again.
beforeAll(async () => {
  const first = newPackage({ "yarn.lock": "# yarn lockfile v1\n", "package.json": {} });
  first.workspace.append("MODULE.bazel", npmHub(first.name, first.label(":yarn.lock")));
  first.library("a", { "a.ts": "export {};" }, { deps: ["@npm//zod"] });
  // The tools come from the user's registry, which the next build is pointed away from.
  requireSuccess(await first.build("a"));

  const tarballs = scratchFolder();
  const releases = PACKAGES.map((npmPackage) => pack(npmPackage, tarballs));
  const use = async (url: string): Promise<void> => {
    const targets: string[] = [];
    for (const [manager, linker] of SETUPS) {
      const pkg = newPackage(monorepo(manager, linker));
      packages.set(manager, pkg);
      pack(VENDORED, path.join(pkg.folder, "vendor"));
      await installWith(manager, pkg.folder, url);
      pkg.workspace.append("MODULE.bazel", npmHub(pkg.name, pkg.label(`:${lockOf(manager)}`)));
      targets.push(...writeTargets(pkg, manager, pkg.name));

      for (const workspace of Object.keys(IMPORTS)) {
        const { output } = await runProgram(
          path.join(PROJECT, "node_modules/.bin/tsc"),
          ["--noEmit", "-p", "uses"],
          path.join(pkg.folder, workspace),
        );
        fromTsc.set(`${manager} ${workspace}`, messagesIn(output));
      }
      for (const workspace of Object.keys(IMPORTS))
        fs.rmSync(path.join(pkg.folder, workspace, "node_modules"), { force: true, recursive: true });
    }
    const settings = [`registry=${url}`, "noproxy=127.0.0.1", `cache=${scratchFolder()}`];
    requests.length = 0;
    result = await first.build(targets, { flags: settings.map((setting) => `--repo_env=npm_config_${setting}`) });
  };
  await withRegistry(releases, use, { intercept: ({ url }) => void requests.push(url) });
});

describe.each(SETUPS)("the lock of %s", (manager) => {
  const messagesOf = (workspace: string): string[] => {
    expect(result.ran("TsCheck").join(), result.output).toContain(
      `${packages.get(manager).name}/${path.join(workspace, "uses")}`,
    );
    return messagesIn(String(packages.get(manager).readOutput(`${workspace}/uses/uses.tscheck.txt`)));
  };

  test.each(Object.keys(IMPORTS))("gives %s the types that tsc finds in the installed tree", (workspace) => {
    expect(messagesOf(workspace)).toEqual(fromTsc.get(`${manager} ${workspace}`));
    expect(messagesOf(workspace).length).toBeGreaterThan(IMPORTS[workspace].length);
  });

  test("gives each workspace its own version, and its own @types", () => {
    const types = (workspace: string): string[] =>
      messagesOf(workspace).map((text) => /Type '(.*?)' is/.exec(text)?.[1]);
    expect([types(".")[0], types(".").at(-1)]).toEqual(["2", "2"]);
    expect([types("packages/old")[0], types("packages/old").at(-1)]).toEqual(["1", "1"]);
    expect(types(".")[IMPORTS["."].indexOf("patched")]).toBe(manager === "yarn 1" ? '"as published"' : '"patched"');
  });
});

test("fetches no package that nothing needs", () => {
  expect(result.ran("TsPack").filter((label) => label.includes("__versioned_"))).not.toEqual([]);
  expect(result.ran("TsPack").filter((label) => /__(unused|native-aix)/.test(label))).toEqual([]);
});

test("downloads no package that nothing needs, and each of the others once for a kind of hash", () => {
  expect(requests.filter((url) => /unused|native-aix/.test(url))).toEqual([]);
  // Berry's hash is of its own archive. The other three locks have the tarball's.
  expect(requests.filter((url) => url.includes("pong")).length).toBeLessThanOrEqual(2);
  expect(requests).toContain("/pong/-/pong-1.0.0.tgz");
});

test("an edit of a workspace's package.json is noticed", async () => {
  const pkg = packages.get("pnpm 12");
  const manifest = JSON.parse(pkg.read("packages/old/package.json"));
  pkg.write({ "packages/old/package.json": { ...manifest, devDependencies: { "@types/setting": "2" } } });
  const { output, findings } = await pkg.build("uses");
  expect(output).toContain(
    "pnpm-lock.yaml is out of step with packages/old/package.json: @types/setting is required as 2 but locked for 1. Run `pnpm install`",
  );
  expect(findingsUnder(findings)).toEqual([]);
});
