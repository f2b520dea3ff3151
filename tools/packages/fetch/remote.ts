// Downloads a package from where the lock's package manager would, and from nowhere else.
import { posix } from "node:path";
import { type Manager, managerOf } from "../../locks/model/manager.ts";
import { LockError, type Project } from "../../locks/model/project.ts";
import { settingAt } from "../../locks/readers/document.ts";
import { type Lock, projectOf } from "../call.ts";
import { hasIntegrity, type Origin, pinOf, specOf } from "../origin.ts";
import { readSettings } from "../settings/read-settings.ts";
import { isYarnsRegistry, type NpmDefaults, type Settings } from "../settings/settings.ts";
import { get, HttpError } from "./http.ts";
import { npmDefaults } from "./npm.ts";
import type { Store } from "./store.ts";
import { isAsPinned } from "./verify.ts";

const SETTINGS_FILES: Readonly<Record<Manager, string>> = {
  berry: ".yarnrc.yml",
  bun: "bunfig.toml or .npmrc",
  npm: ".npmrc",
  pnpm: "pnpm-workspace.yaml or .npmrc",
  yarn: ".npmrc or .yarnrc",
};

type Attempt = () => Promise<Buffer>;

/** Whether the lock's address looks like that of a registry, and not like a tarball's own. */
const isOnARegistry = ({ resolved = "", name, version }: Origin): boolean =>
  resolved.includes(version) && resolved.includes(posix.basename(name));

export class Remote {
  /** What the settings were read through. */
  readonly project: Project;
  readonly #manager: Manager;
  readonly #defaults: NpmDefaults;
  readonly #settings: Settings;

  /** `first` is the package that needs it, for messages. */
  static async open(lock: Lock, store: Store, first: Origin): Promise<Remote> {
    const defaults = await npmDefaults(specOf(first), lock.folder, store);
    const manager = managerOf(
      lock.name,
      lock.name.endsWith("yarn.lock") ? (projectOf(lock).read(lock.name) ?? "") : "",
    );
    return new Remote(
      lock.project,
      manager,
      defaults,
      await readSettings(manager, lock.project, defaults, process.env),
    );
  }

  private constructor(project: Project, manager: Manager, defaults: NpmDefaults, settings: Settings) {
    this.project = project;
    this.#manager = manager;
    this.#defaults = defaults;
    this.#settings = settings;
  }

  /** The address of the package's registry, with a slash at its end. */
  registryOf(origin: Origin): string {
    const scope = /^@[^/]+/.exec(origin.name)?.[0];
    // The default registry must not be asked in place of a named one, or of JSR.
    const own = origin.registry === undefined ? scope && `${scope}:registry` : `${origin.registry}:named-registry`;
    const hasOwn = origin.registry !== undefined || scope === "@jsr" || this.#settings.has(own ?? "");
    const registry = this.#settings.get(hasOwn ? own! : "registry") ?? "";
    if (/^https?:\/\//.test(registry) && URL.canParse(registry) && !registry.includes("${"))
      return registry.replace(/\/?$/, "/");

    const variable = /\$\{(\w+)/.exec(registry)?.[1];
    const cause = variable
      ? `needs the variable ${variable}, which is not set`
      : registry
        ? "is not a URL"
        : "is not set";
    throw new LockError(
      `Cannot fetch ${specOf(origin)}: the address of the registry${hasOwn ? ` ${origin.registry ?? scope}` : ""} ${cause}. See ${SETTINGS_FILES[this.#manager]}.`,
    );
  }

  async download(origin: Origin): Promise<Buffer> {
    const problems: string[] = [];
    for (const attempt of this.#attempts(origin)) {
      try {
        const bytes = await attempt();
        if (await isAsPinned(bytes, origin)) return bytes;
        const pin = origin.integrity ? `integrity ${origin.integrity}` : `checksum ${origin.checksum}`;
        throw new LockError(
          `${specOf(origin)} does not have the pinned ${pin}. Check the registry in ${SETTINGS_FILES[this.#manager]}; if the package was meant to change, pin it again.`,
        );
      } catch (error) {
        if (!(error instanceof HttpError)) throw error;
        problems.push(error.message);
      }
    }
    const remedy = `Check the registry, the credentials and the proxy in ${SETTINGS_FILES[this.#manager]}.`;
    const ofLock = this.#isAddressOfLock(origin) && isOnARegistry(origin);
    const other = " The lock has this address; `replace-registry-host=always` in .npmrc asks your registry instead.";
    throw new LockError(
      `Cannot fetch ${specOf(origin)}: ${[...new Set(problems)].join("; ")}. ${remedy}${ofLock ? other : ""}`,
    );
  }

  /** Whether the lock's own address is the one to use. The public registry's stands for whichever the user has. */
  #isAddressOfLock(origin: Origin): boolean {
    const { resolved } = origin;
    if (resolved === undefined) return false;
    if (!URL.canParse(resolved) || !isOnARegistry(origin)) return true;
    const url = new URL(resolved);
    const replaced = this.#settings.get("replace-registry-host");
    if (replaced === "always" || replaced === url.hostname) return false;
    return replaced === "never" || (url.host !== new URL(this.#defaults.registry).host && !isYarnsRegistry(url));
  }

  #attempts(origin: Origin): Attempt[] {
    const { name, version, resolved } = origin;
    if (this.#settings.get("offline") === "true") {
      throw new LockError(
        `Cannot fetch ${specOf(origin)}: no cache has it, and npm's \`offline\` is set. Turn that off.`,
      );
    }
    const from = (url: string, registry?: string): Promise<Buffer> =>
      get(url, { name, registry, settings: this.#settings });
    if (this.#isAddressOfLock(origin)) {
      const isRefused =
        this.#manager === "npm" && (this.#settings.get("allow-remote") ?? this.#defaults.allowRemote) === "none";
      if (isRefused && !isOnARegistry(origin)) {
        throw new LockError(
          `Cannot fetch ${specOf(origin)}: it comes from a URL, which npm's \`allow-remote\` forbids. Change that setting.`,
        );
      }
      return [() => from(resolved!, this.#registryIfAny(origin))];
    }

    const registry = this.registryOf(origin);
    const atUsualPath = (): Promise<Buffer> =>
      from(`${registry}${name}/-/${posix.basename(name)}-${version}.tgz`, registry);
    const asListed = async (): Promise<Buffer> => {
      const dist = distOf(await from(registry + name.replace("/", "%2f"), registry), origin, registry);
      const bytes = await from(dist.tarball, registry);
      if (pinOf(origin) !== undefined || dist.integrity === undefined || hasIntegrity(bytes, dist.integrity))
        return bytes;
      throw new HttpError(`${new URL(registry).origin} sent other bytes than it lists`);
    };
    const last = resolved === undefined ? [] : [() => from(resolved)];
    return pinOf(origin) === undefined ? [asListed, ...last] : [atUsualPath, asListed, ...last];
  }

  #registryIfAny(origin: Origin): string | undefined {
    try {
      return this.registryOf(origin);
    } catch {
      return undefined;
    }
  }
}

/** Where a registry's list of versions has the tarball of one. */
function distOf(list: Buffer, { version }: Origin, registry: string): { tarball: string; integrity?: string } {
  let dist: unknown;
  try {
    dist = settingAt(JSON.parse(list.toString()), "versions", version, "dist");
  } catch {
    // Reported below.
  }
  const { tarball, integrity, shasum } = Object(dist) as Record<string, string | undefined>;
  if (typeof tarball !== "string") throw new HttpError(`${new URL(registry).origin} does not list that version`);
  return { tarball, integrity: integrity ?? (shasum && `sha1-${Buffer.from(shasum, "hex").toString("base64")}`) };
}
