// The commonest monorepo: a few apps and libraries under pnpm, where npm's types are most of every program.
import { writeFile } from "../basics/files.ts";
import { appsSources } from "./apps-sources.ts";
import { COMMON_OPTIONS, COMMON_PACKAGES, type Target, type Workload } from "./workload.ts";

const PACKAGES = {
  "@tanstack/react-query": "5.90.8",
  "@trpc/client": "11.7.1",
  "@trpc/server": "11.7.1",
  "@trpc/tanstack-react-query": "11.7.1",
  "@types/react": "19.1.12",
  "better-auth": "1.3.34",
  "drizzle-orm": "0.44.7",
  "drizzle-zod": "0.8.3",
  expo: "54.0.20",
  "expo-router": "6.0.13",
  next: "16.0.7",
  postgres: "3.4.7",
  "radix-ui": "1.4.3",
  react: "19.1.2",
  "react-dom": "19.1.2",
  "react-native": "0.81.5",
  superjson: "2.2.3",
  zod: "4.1.12",
};

const REACT = ["@types/react", "react"];
const CLIENT = [
  ...REACT,
  "@tanstack/react-query",
  "@trpc/client",
  "@trpc/server",
  "@trpc/tanstack-react-query",
  "superjson",
];
const IN_BROWSER = { lib: ["es2022", "dom", "dom.iterable"], jsx: "react-jsx" };
const ON_PHONE = { jsx: "react-jsx", moduleSuffixes: [".ios", ".android", ".native", ""] };

function target(name: string, deps: string[], packages: string[], options = {}): Target {
  return { name, deps, packages: ["@types/node", ...packages], srcs: "src/**", options };
}

export function appsWorkload(): Workload {
  return {
    name: "apps",
    targets: [
      target("db", [], ["drizzle-orm", "drizzle-zod", "postgres", "zod"]),
      target("auth", ["db"], ["better-auth"]),
      target("api", ["auth", "db"], ["@trpc/server", "superjson", "zod"]),
      target("ui", [], [...REACT, "radix-ui", "react-dom"], IN_BROWSER),
      ...["web", "admin"].map((name) => target(name, ["api", "ui"], [...CLIENT, "next", "react-dom"], IN_BROWSER)),
      target("mobile", ["api"], [...CLIENT, "expo", "expo-router", "react-native"], ON_PHONE),
    ],
    packages: { ...COMMON_PACKAGES, ...PACKAGES },
    compilerOptions: { ...COMMON_OPTIONS, lib: ["es2022"], noEmit: true },
    editedFile: "db/src/index.ts",
    appFile: "web/src/order.tsx",
    writeSources(folder) {
      for (const [file, text] of Object.entries(appsSources())) writeFile(folder, file, text);
    },
  };
}
