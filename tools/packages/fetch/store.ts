// Keeps downloaded tarballs for all of Bazel's repositories on this machine, each with a note of what it imports.
// A tarball comes in only after it has been verified, and whole.
import fs from "node:fs";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { LockError } from "../../locks/model/project.ts";

export interface StorePlace {
  /** npm's cache. The store is a folder of its own in there. */
  readonly cache: string;
  /** Differs between versions of this program, which share tarballs and no notes. */
  readonly version: string;
}

const AT_A_TIME = 16;
const HEARTBEAT_MILLISECONDS = 1000;
const ABANDONED_MILLISECONDS = 10_000;

export function readIfThere(file: string): Buffer | undefined {
  return fs.statSync(file, { throwIfNoEntry: false })?.isFile() ? fs.readFileSync(file) : undefined;
}

export class Store {
  readonly cache: string;
  readonly folder: string;
  readonly #version: string;
  readonly #notes = new Map<string, Promise<unknown>>();
  readonly #queue: (() => void)[] = [];
  #running = 0;

  constructor({ cache, version }: StorePlace) {
    this.cache = cache;
    this.folder = path.join(cache, "_tscheck");
    this.#version = version;
  }

  has(key: string): boolean {
    return fs.existsSync(this.pathOf(key));
  }

  /** Starlark spells this path too. */
  pathOf(key: string): string {
    return path.join(this.folder, `${key}.tgz`);
  }

  write(file: string, content: Buffer | string): void {
    const partial = `${file}.${process.pid}.part`;
    try {
      fs.mkdirSync(this.folder, { recursive: true });
      fs.writeFileSync(partial, content);
      fs.renameSync(partial, file);
    } catch (error) {
      throw new LockError(
        `Cannot keep a package in ${this.folder}: ${(error as Error).message}. Make room there, or name another folder with --repo_env=npm_config_cache=FOLDER.`,
      );
    }
  }

  /** The JSON that `make` gives, once for each name. Undefined is not kept. */
  async remembered<Value>(name: string, make: () => Promise<Value | undefined>): Promise<Value | undefined> {
    const file = path.join(this.folder, `${name}.${this.#version}.json`);
    const read = (): Value | undefined => {
      try {
        return JSON.parse(fs.readFileSync(file, "utf8")) as Value;
      } catch {
        return undefined;
      }
    };
    const makeAndKeep = async (): Promise<Value | undefined> => {
      const value = await make();
      if (value !== undefined) this.write(file, JSON.stringify(value));
      return value;
    };
    return read() ?? this.#alone(`${file}.busy`, async () => read() ?? makeAndKeep());
  }

  /** The note of a tarball. Only a few are made at a time. */
  noteOf<Note>(key: string, make: () => Promise<Note | undefined>): Promise<Note | undefined> {
    if (!this.#notes.has(key))
      this.#notes.set(
        key,
        this.#inTurn(() => this.remembered(key, make)),
      );
    return this.#notes.get(key) as Promise<Note | undefined>;
  }

  async #inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
    if (this.#running < AT_A_TIME) this.#running++;
    else await new Promise<void>((resolve) => this.#queue.push(resolve));
    try {
      return await work();
    } finally {
      const next = this.#queue.shift();
      if (next) next();
      else this.#running--;
    }
  }

  /** Waits while another process does the same work. That only saves a download, so a mistake here does no harm. */
  async #alone<Result>(marker: string, work: () => Promise<Result>): Promise<Result> {
    const ageOf = (): number => Date.now() - (fs.statSync(marker, { throwIfNoEntry: false })?.mtimeMs ?? 0);
    const mark = (flag: string): boolean => {
      try {
        fs.mkdirSync(this.folder, { recursive: true });
        fs.writeFileSync(marker, "busy", { flag });
        return true;
      } catch (error) {
        return (error as NodeJS.ErrnoException).code !== "EEXIST";
      }
    };
    while (!mark("wx") && Math.abs(ageOf()) < ABANDONED_MILLISECONDS) await sleep(25);
    const heartbeat = setInterval(() => mark("w"), HEARTBEAT_MILLISECONDS);
    const release = (): void => fs.rmSync(marker, { force: true });
    process.setMaxListeners(0).once("exit", release);
    try {
      return await work();
    } finally {
      clearInterval(heartbeat);
      process.off("exit", release);
      if (fs.existsSync(marker)) release();
    }
  }
}
