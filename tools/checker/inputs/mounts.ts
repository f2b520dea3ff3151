import { isManifest, parentOf, ROOT, staysInside } from "../basics/paths.ts";
import type { CachedFile, ResolutionOptions } from "../formats/cache.ts";
import { entrySources, followLent } from "./entries.ts";
import { FileTree, type Folder } from "./file-tree.ts";
import { configsNamingNodeModules, linksBeside } from "./installed.ts";
import { readManifest } from "./manifest.ts";
import { type CacheInput, manifestsOf, type Unit } from "./unit.ts";

const PACKAGE_NAME = /^(?:@[\w.-]+\/)?[\w-][\w.-]*$/;

export interface MountedFile {
  readonly file: CachedFile;
  /** Every mounted cache that has the path. The text is that of the first. */
  readonly caches: [CacheInput, ...CacheInput[]];
}

/** Chooses the dependencies' files that the compiler gets: those of direct deps, all anchors, and whatever they lead to. */
export class Mounts {
  readonly files = new Map<string, MountedFile>();
  readonly caches = new Set<CacheInput>();
  readonly #unit: Unit;
  #isWhole = false;

  constructor(unit: Unit) {
    this.#unit = unit;
    const all = [...unit.caches.values()];
    this.#mountWhole(all.filter((cache) => unit.direct.has(cache.id)));
    this.#mount(all.flatMap((cache) => cache.read().additions?.anchors.map((path) => [cache, path] as const) ?? []));

    // Neither an outline nor JavaScript that was only passed on says where its imports lead.
    const hasOutline = [...this.caches].some((cache) => cache.read().outline);
    if (hasOutline || [...this.files.values()].some(({ file }) => file.isUnread)) this.mountEverything();
  }

  /** Returns whether that added a file. */
  mountEverything(): boolean {
    if (this.#isWhole) return false;
    this.#isWhole = true;
    const before = this.files.size;
    this.#mountWhole([...this.#unit.caches.values()]);
    return this.files.size > before;
  }

  #mountWhole(caches: readonly CacheInput[]): void {
    for (const cache of caches) this.caches.add(cache);
    this.#mount(caches.flatMap((cache) => Object.keys(cache.read().files).map((path) => [cache, path] as const)));
  }

  #mount(queue: (readonly [CacheInput, string])[]): void {
    for (const [cache, path] of queue) {
      const known = this.files.get(path);
      const { files } = cache.read();
      const file = files[path];
      if (!file || known?.caches.includes(cache)) continue;

      // A package.json among the sources decides the module format of the files around it.
      if (!this.caches.has(cache))
        for (const other of Object.keys(files).filter(isManifest)) queue.push([cache, other]);
      this.caches.add(cache);
      if (known) known.caches.push(cache);
      else this.files.set(path, { file, caches: [cache] });
      for (const [id, paths] of Object.entries(file.links ?? {})) {
        const owner = id === "" ? cache : this.#unit.caches.get(id);
        if (owner) for (const linked of paths) queue.push([owner, linked]);
      }
    }
  }

  /** By name, the folders of the dependencies' packages. Of two with one name, the one in `links` wins, or else the deeper. */
  #packageFolders(links: ReadonlyMap<string, string>): Map<string, string> {
    const linked = new Set(links.values());
    const rank = (folder: string): number => (linked.has(folder) ? Infinity : folder.split("/").length);
    const folders = new Map<string, string>();
    for (const cache of this.caches) {
      const { name, path = "" } = cache.read().manifest ?? {};
      if (!name || !staysInside(name)) continue;
      if (rank(parentOf(path)) >= rank(folders.get(name) ?? "")) folders.set(name, parentOf(path));
    }
    return folders;
  }

  /** Later entries win: npm, then dependencies, then the target itself, whose `resolution` may say where its entries come from. */
  tree(resolution: ResolutionOptions = {}): FileTree {
    const unit = this.#unit;
    const { files, links, folders } = installPackages(unit);
    const put = (path: string, text: string): void => {
      links.delete(path);
      files.set(path, text);
    };
    const configs = configsNamingNodeModules(unit, this.caches);
    for (const cache of this.caches) {
      const { aliases, manifest } = cache.read();
      for (const [from, to] of Object.entries(aliases)) {
        if (!this.files.has(to) || from === to) continue;
        files.delete(from);
        links.set(from, to);
      }
      if (manifest) put(manifest.path, manifest.text);
    }
    for (const [name, folder] of this.#packageFolders(links)) {
      const installed = `${ROOT}/node_modules/${name}`;
      if (folders.has(installed) && unit.direct.has(installed)) continue;
      folders.delete(installed);
      const isTaken = (path: string): boolean => links.has(path) || folders.has(path);
      for (const path of [installed, ...linksBeside(configs, name, isTaken)]) links.set(path, folder);
    }
    for (const { path, text } of unit.otherManifests) put(path, text);
    for (const [path, { file }] of this.files) put(path, file.text);
    for (const { path, text } of unit.configFiles) put(path, text);
    for (const { path, code } of unit.sources.values()) put(path, code);
    if (unit.manifest) put(unit.manifest.path, unit.manifest.text);

    // Packages that are checked as one target still import each other by name.
    const spare = new Set(
      unit.links.flatMap(({ from, to, isFallback }) => (isFallback && !unit.direct.has(to) ? `${from}\n${to}` : [])),
    );
    const manifests = [...(unit.manifest ? [unit.manifest.path] : []), ...unit.sources.keys(), ...this.files.keys()];
    for (const path of manifests.filter(isManifest)) {
      const { name } = readManifest(files.get(path));
      const installed = `${ROOT}/node_modules/${String(name)}`;
      const isLinked = links.has(installed) && !spare.has(`${installed}\n${links.get(installed)}`);
      const isFree = !folders.has(installed) && !isLinked && parentOf(path) !== ROOT;
      if (typeof name === "string" && PACKAGE_NAME.test(name) && isFree) links.set(installed, parentOf(path));
    }
    for (const { path, text } of unit.output ? [] : manifestsOf(unit)) {
      for (const { place, source } of entrySources(path, text, [...unit.sources.keys()], true, resolution)) {
        if (!files.has(place) && !links.has(place)) links.set(place, source);
      }
    }
    followLent(files, links);
    return new FileTree(files, links, folders);
  }
}

interface Installed {
  readonly files: Map<string, string>;
  readonly links: Map<string, string>;
  readonly folders: Map<string, Folder>;
}

function installPackages(unit: Unit): Installed {
  const installed: Installed = { files: new Map(), links: new Map(), folders: new Map() };
  for (const [folder, contents] of unit.packages) {
    if (folder.includes("/node_modules/")) installed.folders.set(folder, contents);
    // A linked folder may also hold first-party files, so the two must merge.
    else for (const name of contents.names()) installed.files.set(`${folder}/${name}`, contents.read(name)!);
  }
  for (const { from, to } of unit.links.filter((link) => !link.isFallback)) installed.links.set(from, to);

  const fallbacks = unit.links.filter((link) => link.isFallback);
  for (const { from, to } of [...fallbacks.filter((link) => unit.direct.has(link.to)), ...fallbacks]) {
    if (!installed.links.has(from) && !installed.folders.has(from)) installed.links.set(from, to);
  }
  return installed;
}

/** All that a tsconfig can extend. */
export function configTree(unit: Unit): FileTree {
  const { files, links, folders } = installPackages(unit);
  for (const { path, text } of [...unit.otherManifests, ...unit.configFiles]) files.set(path, text);
  return new FileTree(files, links, folders);
}
