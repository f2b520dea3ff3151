// Gets the tarball of a lock's package from the nearest place that has it.
import path from "node:path";
import { type Call, type Lock, projectOf } from "../call.ts";
import { hashesIn, isFromFile, isFromGit, type Origin, pinOf, shortHash } from "../origin.ts";
import { localTarball } from "./local.ts";
import type { Remote } from "./remote.ts";
import { readIfThere, type Store } from "./store.ts";
import { isAsPinned } from "./verify.ts";

export class Tarballs {
  /** How many have been asked for. */
  count = 0;
  readonly #call: Call;
  readonly #lock: Lock;
  readonly #store: Store;
  #remote: Promise<Remote> | undefined;

  constructor(call: Call, lock: Lock, store: Store) {
    this.#call = call;
    this.#lock = lock;
    this.#store = store;
  }

  /** Its name in the store. Without a hash, only its registry tells one package from another of the same name. */
  async keyOf(origin: Origin): Promise<string> {
    return (
      pinOf(origin) ??
      shortHash(`${(await this.#remoteFor(origin)).registryOf(origin)} ${origin.name} ${origin.version}`, 64)
    );
  }

  async get(origin: Origin): Promise<Buffer> {
    this.count++;
    if (isFromFile(origin)) return localTarball(this.#lock, origin);
    if (isFromGit(origin)) return (await import("./git.ts")).packCommit(this.#lock, origin);
    if (origin.resolved !== undefined && !pinOf(origin)) return (await this.#remoteFor(origin)).download(origin);

    const key = await this.keyOf(origin);
    const stored = this.#store.pathOf(key);
    for (const file of [stored, ...this.#inOtherCaches(origin, key)]) {
      const bytes = readIfThere(file);
      if (!bytes || !(await isAsPinned(bytes, origin))) continue;
      if (file !== stored) this.#store.write(stored, bytes);
      return bytes;
    }
    const bytes = await (await this.#remoteFor(origin)).download(origin);
    this.#store.write(stored, bytes);
    return bytes;
  }

  /** What Starlark found in Bazel's repository cache, and where npm would keep it, which npm does not document. */
  #inOtherCaches({ integrity }: Origin, key: string): string[] {
    const inNpms = hashesIn(integrity).map(({ algorithm, digest }) => {
      const name = digest.toString("hex").replace(/^(..)(..)/, "$1/$2/");
      return path.join(this.#store.cache, "_cacache/content-v2", algorithm, name);
    });
    return [`probed/${key}`, ...inNpms];
  }

  /** A pinned package is the same from every registry, so only the others make Bazel watch the settings. */
  async #remoteFor(origin: Origin): Promise<Remote> {
    this.#remote ??= import("./remote.ts").then(({ Remote }) =>
      Remote.open({ ...this.#lock, project: projectOf(this.#lock) }, this.#store, origin),
    );
    const remote = await this.#remote;
    if (!pinOf(origin)) this.#call.watch(remote.project);
    return remote;
  }
}
