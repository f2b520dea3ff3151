// The real compiler with standard libraries of a few lines. Every program merges its libraries anew, and with the real
// ones that is most of what a small graph costs.
import fs from "node:fs";
import path from "node:path";
import { COMPILER } from "./project.ts";

const CORE = `
interface Array<T> { length: number; push(item: T): number; [index: number]: T }
interface ReadonlyArray<T> { readonly length: number; readonly [index: number]: T }
interface Boolean {}
interface Function {}
interface CallableFunction {}
interface NewableFunction {}
interface IArguments {}
interface Number {}
interface Object {}
declare var Object: { assign<T, U>(to: T, from: U): T & U };
interface RegExp {}
interface String { readonly length: number }
interface Symbol {}
interface SymbolConstructor { (): symbol }
declare var Symbol: SymbolConstructor;
interface PromiseLike<T> { then<R>(next: (value: T) => R | PromiseLike<R>): PromiseLike<R> }
interface Promise<T> { then<R>(next: (value: T) => R | PromiseLike<R>): Promise<R> }
declare var Promise: new <T>(start: (resolve: (value: T) => void) => void) => Promise<T>;
type Awaited<T> = T extends PromiseLike<infer V> ? Awaited<V> : T;
type Record<K extends keyof any, T> = { [P in K]: T };
type ReturnType<F> = F extends (...args: any) => infer R ? R : never;
interface ThisType<T> {}
declare var console: { log(value: unknown): void };
declare var Math: { random(): number };
interface JSON { parse(text: string): any }
declare var JSON: JSON;
`;

const LIBRARIES = {
  es2020: CORE,
  es2022: '/// <reference lib="es2020" />\n',
  dom: "interface CustomEvent<T> { detail: T }\ndeclare var document: { title: string };\ndeclare function later(): number;\n",
};

/** Returns the path of the executable. Its `lib` may name es2022 and dom. */
export function writeSmallCompiler(folder: string): string {
  for (const [name, text] of Object.entries({ ...LIBRARIES, "": "" })) {
    fs.writeFileSync(path.join(folder, name ? `lib.${name}.d.ts` : "lib.d.ts"), text);
  }

  // The compiler looks for its libraries beside its real path, so a symbolic link would not do.
  fs.copyFileSync(COMPILER, path.join(folder, "tsc"), fs.constants.COPYFILE_FICLONE);
  return path.join(folder, "tsc");
}
