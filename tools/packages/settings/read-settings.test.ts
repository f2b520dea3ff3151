// What the real package managers cannot show on loopback. The rest is in tools/e2e/npm-registries.test.ts.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { writeFiles } from "../../e2e/support/files.ts";
import { Project } from "../../locks/model/project.ts";
import { authorizationFor, connectionFor } from "./access.ts";
import { readSettings } from "./read-settings.ts";

const PUBLIC = "https://public.invalid/";

function settingsOf(manager, files, variables = {}): ReturnType<typeof readSettings> {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "tscheck-"));
  onTestFinished(() => fs.rmSync(folder, { recursive: true }));
  writeFiles(folder, files);
  const defaults = { registry: PUBLIC, prefix: folder };
  return readSettings(manager, new Project(folder, ""), defaults, { HOME: path.join(folder, "home"), ...variables });
}

const sentTo = (url: string, settings, name = "@corp/a"): string | undefined =>
  authorizationFor(new URL(url), { settings, name });

test("a scope of Berry's that names no registry has the public one, which alone gets its token", async () => {
  const yarnrc = "npmRegistryServer: https://mirror.invalid\nnpmScopes: {corp: {npmAuthToken: t}}";
  const settings = await settingsOf("berry", { ".yarnrc.yml": yarnrc });
  expect(settings.get("@corp:registry")).toBe(PUBLIC);
  expect([sentTo(PUBLIC, settings), sentTo("https://mirror.invalid/", settings)]).toEqual(["Bearer t", undefined]);
});

test("a token serves its host, port and path alone", async () => {
  const settings = await settingsOf("npm", { ".npmrc": "//corp.invalid/npm/:_authToken=t" });
  expect(sentTo("https://corp.invalid/npm/a/-/a.tgz", settings)).toBe("Bearer t");
  const others = [
    "corp.invalid/npm2/",
    "corp.invalid:8443/npm/",
    "corp.invalid.other.invalid/npm/",
    "other.invalid/npm/",
  ];
  expect(others.filter((address) => sentTo(`https://${address}`, settings))).toEqual([]);
});

test("a token of the user's without an address does not follow the project's registry", async () => {
  const settings = await settingsOf("npm", {
    "home/.npmrc": "_authToken=t",
    ".npmrc": "registry=https://corp.invalid/",
  });
  expect([sentTo(PUBLIC, settings), sentTo("https://corp.invalid/", settings)]).toEqual(["Bearer t", undefined]);
});

test("only the user's own files may name a program that gives a token", async () => {
  const npmrc = "//corp.invalid/:tokenHelper=/bin/echo t";
  expect(sentTo("https://corp.invalid/", await settingsOf("pnpm", { "home/.npmrc": npmrc }))).toBe("Bearer t");
  expect(sentTo("https://corp.invalid/", await settingsOf("pnpm", { ".npmrc": npmrc }))).toBeUndefined();
});

test("Berry's network settings apply to the hosts that they name", async () => {
  const yarnrc =
    "httpsProxy: http://all.invalid\nnetworkSettings: {'*.corp.invalid': {httpsProxy: 'http://own.invalid'}}";
  const settings = await settingsOf("berry", { ".yarnrc.yml": yarnrc });
  const proxies = ["https://npm.corp.invalid/", PUBLIC].map((url) => connectionFor(new URL(url), settings).proxy);
  expect(proxies).toEqual(["http://own.invalid", "http://all.invalid"]);
});
