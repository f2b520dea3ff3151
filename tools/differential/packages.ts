// The npm packages of every generated graph.
import type { Files } from "../testing/project.ts";

function npm(name: string, index: string, more: Files = {}, manifest = {}): Files {
  return { "package.json": { name, version: "1.0.0", ...manifest }, "index.d.ts": index, ...more };
}

/** One more overload of each of these global functions. The last to be loaded wins, so a call shows the order. */
export const CHOOSERS = ["Left", "Right"];
export const overload = (chooser: string, tag: string): string => `interface ${chooser} { (): "${tag}" }`;
const overloads = (tag: string): string => CHOOSERS.map((chooser) => overload(chooser, tag)).join(" ");

const HELPER = "export declare function help(): void;\nexport interface Help {}\n";

export const NPM: Record<string, Files> = {
  box: npm(
    "box",
    "export declare class Box<T> { private mark; value: T }\nexport declare function box<T>(value: T): Box<T>;",
  ),
  outer: npm("outer", 'import type { Box } from "box";\nexport declare function wrap<T>(value: T): Box<T>;'),
  "outer/node_modules/box": npm("box", "export interface Box<T> { second: T }", {}, { version: "2.0.0" }),
  "@types/host": npm(
    "@types/host",
    [
      "interface Handle<T> { held: T }",
      "declare function hold<T>(value: T): Handle<T>;",
      "declare function later(): Handle<number>;",
      'declare module "host:io" { export interface Pipe<T> { data: T } }',
    ].join("\n"),
  ),
  careless: npm("careless", "export interface Grip<T> { handle: Handle<T> }"),
  clock: npm("clock", "export interface Clock<T> { now: T }\nexport declare function clock<T>(now: T): Clock<T>;", {
    "utc.d.ts": 'export {};\ndeclare module "clock" { interface Clock<T> { utc: T } }',
    "zone.d.ts": `${HELPER}declare module "./index" { interface Clock<T> { zone: T } }`,
  }),
  "box-lid": npm(
    "box-lid",
    `import "box";\n${HELPER}declare module "box" { interface Box<T> { lid: T } }`,
    {},
    { dependencies: { box: "1" } },
  ),
  reset: npm("reset", `import "./json";\n${HELPER}`, {
    "json.d.ts": "interface JSON { parse(text: string): unknown }",
  }),
  wrapper: npm(
    "wrapper",
    `import "second";\n${HELPER}declare global { const wrapped: number }`,
    {},
    { dependencies: { second: "1" } },
  ),
  "@types/first": npm("@types/first", overloads("first")),
  second: npm("second", `${HELPER}declare global { ${overloads("second")} }`),
  third: npm("third", `/// <reference path="./more.d.ts" />\n${HELPER}`, { "more.d.ts": overloads("third") }),
};
