// Each package manager installs from three registries that have other bytes under the same names. We must ask as it did.
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { REGISTRY_CASES, type RegistryCase, TOKEN } from "./cases/registries.ts";
import {
  fetchAll,
  installedIn,
  lockOf,
  pack,
  requireSuccess,
  runManagerWith,
  scratchFolder,
  withRegistry,
  writeFiles,
} from "./support/index.ts";

const NAMES = ["@corp/a", "plain"];

/** `requests` gets `REGISTRY NAME AUTHORIZATION` for each. */
function withRegistries(requests: Set<string>, use: (hosts: object) => Promise<void>, hosts = {}): Promise<void> {
  const registry = ["MAIN", "CORP", "OTHER"].find((each) => !(each in hosts));
  if (!registry) return use(hosts);
  const files = { "index.d.ts": registry, "lib/deep/a.js": "a".repeat(1000), "é.md": "" };
  const releases = NAMES.map((name) => pack({ name, files }, scratchFolder()));
  const intercept = ({ url, headers }): void => {
    const name = NAMES.find((each) => decodeURIComponent(url).startsWith(`/${each}`));
    requests.add(`${registry} ${name} ${headers.authorization}`);
  };
  return withRegistry(releases, (url) => withRegistries(requests, use, { ...hosts, [registry]: new URL(url).host }), {
    intercept,
    token: registry === "CORP" ? TOKEN : undefined,
  });
}

async function install(
  { manager, files, variables = {}, range = "1.0.0" }: RegistryCase,
  hosts: object,
): Promise<{ folder: string; lock: string; variables: NodeJS.ProcessEnv }> {
  const [folder, home] = [scratchFolder(), scratchFolder()];
  const withHosts = (text: string): string => text.replaceAll(/(?<=\/\/)[A-Z]+/g, (name) => hosts[name]);
  writeFiles(folder, { "package.json": { name: "root", dependencies: { "@corp/a": range, plain: "1.0.0" } } });
  for (const [name, text] of Object.entries(files)) {
    writeFiles(name.startsWith("~/") ? home : folder, { [name.replace("~/", "")]: `${withHosts(text)}\n` });
  }
  const all = { ...JSON.parse(withHosts(JSON.stringify(variables))), HOME: home };
  requireSuccess(await runManagerWith(manager, ["install"], folder, all));
  return { folder, lock: path.join(folder, lockOf(manager)), variables: all };
}

test.each(Object.entries(REGISTRY_CASES))("%s", async (_, registryCase) => {
  const requests = new Set<string>();
  await withRegistries(requests, async (hosts) => {
    const { folder, lock, variables } = await install(registryCase, hosts);
    const [scoped, plain] = registryCase.from ?? ["CORP", "MAIN"];
    expect(installedIn(folder, NAMES)).toEqual({ "@corp/a": scoped, plain });
    const ofManager = [...requests];
    requests.clear();

    const cache = scratchFolder();
    expect(await fetchAll(lock, variables, cache)).toEqual({ "@corp/a": scoped, plain });
    expect(requests.size).toBe(2);
    expect(ofManager).toEqual(expect.arrayContaining([...requests]));
    const kept = fs.readdirSync(cache, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
    expect(kept.filter(({ parentPath, name }) => fs.readFileSync(path.join(parentPath, name)).includes(TOKEN))).toEqual(
      [],
    );
  });
});

test.each(["Yarn 3: `npmScopes`", "Yarn 4: `npmScopes`, over .npmrc", "pnpm 12: hashes of tars"])(
  "another package of the same name is refused: %s",
  async (title) => {
    await withRegistries(new Set(), async (hosts) => {
      const { folder, lock, variables } = await install(REGISTRY_CASES[title], hosts);
      const main = `http://${hosts["MAIN"]}/`;
      writeFiles(folder, { ".yarnrc.yml": `npmRegistryServer: ${main}`, ".npmrc": `@corp:registry=${main}` });
      await expect(fetchAll(lock, variables)).rejects.toThrow(
        /^@corp\/a@1\.0\.0 does not have the pinned checksum .* Check the registry in (\.yarnrc\.yml|pnpm-workspace\.yaml)/,
      );
    });
  },
);

test.each([
  ["a named registry that is not set", "", "the address of the registry work is not set. See pnpm-workspace.yaml"],
  [
    "a variable that is not set",
    "namedRegistries: {work: '${WORK_URL}'}",
    "needs the variable WORK_URL, which is not set",
  ],
])("a private name goes to no other registry for %s", async (_, settings, message) => {
  const requests = new Set<string>();
  await withRegistries(requests, async (hosts) => {
    const { folder, lock, variables } = await install(REGISTRY_CASES["pnpm 12: a named registry"], hosts);
    writeFiles(folder, { "pnpm-workspace.yaml": settings });
    requests.clear();
    await expect(fetchAll(lock, variables)).rejects.toThrow(message);
    expect([...requests].filter((request) => request.includes("@corp"))).toEqual([]);
  });
});
