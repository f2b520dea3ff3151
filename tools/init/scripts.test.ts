import { expect, test } from "vitest";
import { runsOf } from "./scripts.ts";

test.each([
  ["tsc", "/a/tsconfig.json"],
  ["eslint . && NODE_ENV=test npx tsc --noEmit -p tsconfig.check.json", "/a/tsconfig.check.json"],
  ["tsc --project=b --pretty false; vue-tsc -b c ../d", "/a/b/tsconfig.json /a/c/tsconfig.json /d/tsconfig.json"],
  ["(cd b && tsc) && tsgo", "/a/b/tsconfig.json /a/tsconfig.json"],
  ["pnpm -C b exec tsc", "/a/b/tsconfig.json"],
  ['concurrently "tsc -p b" \'tsc -p "c d"\'', "/a/b/tsconfig.json /a/c d/tsconfig.json"],
  ["node ../node_modules/typescript/lib/tsc.js --build", "/a/tsconfig.json"],
  ["svelte-check --tsconfig ./tsconfig.app.json", "/a/tsconfig.app.json"],
  [
    "tsc --strict --skipLibCheck false --lib es2022 --outDir x",
    "/a/tsconfig.json --strict --skipLibCheck false --lib es2022",
  ],
  ["tsc --declaration --emitDeclarationOnly", "/a/tsconfig.json --declaration"],
  ["turbo run tsc", ""],
  ["npm run tsc", ""],
  ["pnpm -r exec tsc", ""],
  ["tsc --noCheck", ""],
  ["tsc one.ts", ""],
  ["tsc-alias && echo 'tsc is done'", ""],
])("%s", (check, expected) => {
  const runs = runsOf({ scripts: { check } }, "/a");
  expect(runs.flatMap(({ tsconfig, args }) => [tsconfig, ...args]).join(" ")).toBe(expected);
});
