// Where each package manager keeps registries and credentials. MAIN, CORP and OTHER stand for addresses on loopback.
import type { Manager } from "../support/index.ts";

export const TOKEN = "made-up-token";

export interface RegistryCase {
  manager: Manager;
  /** A name that starts with `~/` is in the home folder. */
  files: Record<string, string>;
  variables?: Record<string, string>;
  /** The registries that `@corp/a` and `plain` come from. By default CORP and MAIN. */
  from?: [scoped: string, plain: string];
  range?: string;
}

const AUTH = `//CORP/:_authToken=${TOKEN}`;
const NPMRC = `registry=http://MAIN/\n@corp:registry=http://CORP/\n${AUTH}`;
const NO_ADDRESSES = "omit-lockfile-registry-resolved=true";
const BERRY = "nodeLinker: node-modules\nnpmRegistryServer: http://MAIN";
const BERRY_SCOPE = `npmScopes:\n  corp:\n    npmRegistryServer: http://CORP\n    npmAuthToken: ${TOKEN}`;
const BUNFIG = `[install]\nregistry = "http://MAIN/"\n[install.scopes]\ncorp = { url = "http://CORP/", token = "$CORP_TOKEN" }`;
const DECOY = "registry=http://OTHER/\n@corp:registry=http://OTHER/";

export const REGISTRY_CASES: Record<string, RegistryCase> = {
  "npm: the project's .npmrc, over the user's": {
    manager: "npm 11",
    files: { ".npmrc": `${NPMRC}\n${NO_ADDRESSES}`, "~/.npmrc": DECOY },
  },
  "npm: a token in a variable, and addresses in the lock": {
    manager: "npm 10",
    files: { "~/.npmrc": NPMRC.replace(TOKEN, "${CORP_TOKEN}") },
    variables: { CORP_TOKEN: TOKEN },
  },
  "npm: a variable over the file, and a limit on age": {
    manager: "npm 12",
    files: { ".npmrc": `${NPMRC}\n${NO_ADDRESSES}\nmin-release-age=7` },
    variables: { npm_config_registry: "http://OTHER/" },
    from: ["CORP", "OTHER"],
  },
  "pnpm 10: .npmrc": { manager: "pnpm 10", files: { ".npmrc": NPMRC, "~/.npmrc": DECOY } },
  "pnpm 10: its own rc, under the user's .npmrc": {
    manager: "pnpm 10",
    files: { "~/.config/pnpm/rc": NPMRC, "~/.npmrc": "registry=http://OTHER/" },
    from: ["CORP", "OTHER"],
  },
  "pnpm 12: `registries` by scope, over .npmrc": {
    manager: "pnpm 12",
    files: {
      "pnpm-workspace.yaml": "registries:\n  default: http://MAIN/\n  '@corp': http://CORP/",
      ".npmrc": DECOY,
      "~/.npmrc": `${DECOY}\n${AUTH}`,
    },
  },
  "pnpm 12: `registries` by address, and auth.ini": {
    manager: "pnpm 12",
    files: {
      "pnpm-workspace.yaml": "registry: http://MAIN/\nregistries:\n  http://CORP/:\n    scopes: ['@corp']",
      "~/.config/pnpm/auth.ini": AUTH,
      "~/.npmrc": DECOY,
    },
  },
  "pnpm 12: a named registry": {
    manager: "pnpm 12",
    files: {
      "pnpm-workspace.yaml": "namedRegistries:\n  work: http://CORP/",
      "~/.npmrc": `registry=http://MAIN/\n${AUTH}`,
    },
    range: "work:1.0.0",
  },
  "pnpm 12: the user's config.yaml": {
    manager: "pnpm 12",
    files: {
      "~/.config/pnpm/config.yaml": "registries:\n  default: http://MAIN/\n  '@corp': http://CORP/",
      "~/.npmrc": `${DECOY}\n${AUTH}`,
    },
  },
  "pnpm 12: hashes of tars": {
    manager: "pnpm 12",
    files: { "pnpm-workspace.yaml": "lockfile:\n  integrityTarget: tar", "~/.npmrc": NPMRC },
  },
  "Yarn 1: .yarnrc, and a token in .npmrc": {
    manager: "yarn 1",
    files: { ".yarnrc": 'registry "http://MAIN/"\n"@corp:registry" "http://CORP/"', "~/.npmrc": AUTH },
  },
  "Yarn 3: `npmScopes`": { manager: "yarn 3", files: { ".yarnrc.yml": `${BERRY}\n${BERRY_SCOPE}` } },
  "Yarn 4: `npmScopes`, over .npmrc": {
    manager: "yarn 4",
    files: { ".yarnrc.yml": `${BERRY}\n${BERRY_SCOPE}`, ".npmrc": DECOY },
  },
  "Yarn 4: the user's `npmRegistries`, with a variable, and compressed archives": {
    manager: "yarn 4",
    files: {
      ".yarnrc.yml": `${BERRY}\ncompressionLevel: mixed\nnpmScopes:\n  corp:\n    npmRegistryServer: http://CORP`,
      "~/.yarnrc.yml": "npmRegistries:\n  //CORP:\n    npmAuthToken: ${CORP_TOKEN}",
    },
    variables: { CORP_TOKEN: TOKEN },
  },
  "Yarn 4: a scope in the user's file, and the rest in a variable": {
    manager: "yarn 4",
    files: { ".yarnrc.yml": BERRY, "~/.yarnrc.yml": BERRY_SCOPE },
    variables: { YARN_NPM_REGISTRY_SERVER: "http://OTHER" },
    from: ["CORP", "OTHER"],
  },
  "Yarn 4: one registry for all, with `npmAlwaysAuth`": {
    manager: "yarn 4",
    files: { ".yarnrc.yml": `${BERRY.replace("MAIN", "CORP")}\nnpmAlwaysAuth: true\nnpmAuthToken: ${TOKEN}` },
    from: ["CORP", "CORP"],
  },
  "Bun: scopes in bunfig.toml, with a token in .env": {
    manager: "bun",
    files: { "bunfig.toml": BUNFIG, ".env": `CORP_TOKEN=${TOKEN}`, "~/.npmrc": DECOY },
  },
  "Bun: the user's .bunfig.toml": {
    manager: "bun",
    files: { "~/.bunfig.toml": BUNFIG },
    variables: { CORP_TOKEN: TOKEN },
  },
  "Bun: .npmrc": { manager: "bun", files: { ".npmrc": NPMRC } },
};
