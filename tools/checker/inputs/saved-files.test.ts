// Files as editors and operating systems save them.
import { describe, expect, test } from "vitest";
import { type Graph, Project, sharedChecker } from "../../testing/project.ts";

const checker = sharedChecker();

const utf16 = (text: string): Buffer => Buffer.from(`\ufeff${text}`, "utf16le");

const FORMS: Record<string, (text: string) => string | Buffer> = {
  "a byte-order mark": (text) => `\ufeff${text}`,
  "UTF-16 LE": utf16,
  "UTF-16 BE": (text) => utf16(text).swap16(),
  CRLF: (text) => text.replaceAll("\n", "\r\n"),
  CR: (text) => text.replaceAll("\n", "\r"),
  "Latin-1": (text) => Buffer.from(text.replaceAll("😀", ""), "latin1"),
  "trailing blanks": (text) => `${text.replaceAll("\n", " \t\n")}\n\n`,
  "no content": () => "",
};

const TEXTS = {
  source:
    '// é😀\nimport { n } from "#inner";\nimport data from "./data.json" with { type: "json" };\nexport const a = { é: n, data };\nexport const b: string = g;\n',
  declarations: "// é\ndeclare const g: number;\n",
  json: '{\n"é": 1\n}\n',
  manifest: '{\n"type": "module",\n"description": "é",\n"imports": {"#inner": "./inner.ts"}\n}\n',
  tsconfig:
    '{\n// é\n"compilerOptions": {\n"module": "NodeNext",\n"target": "ES2022",\n"lib": ["ES2022",],\n"strict": true,\n},\n}\n',
  npm: "// é\nexport declare const n: number;\n",
};

function graphOf(saved: Record<keyof typeof TEXTS, string | Buffer>): Graph {
  const files = {
    "a.ts": saved.source,
    "g.d.ts": saved.declarations,
    "data.json": saved.json,
    "package.json": saved.manifest,
    "inner.ts": 'export { n } from "p";',
  };
  const use = 'import { a } from "../lib/a.js";\nconst s: string = a.é;\nconst t: string = a.data.é;\n';
  return {
    targets: { lib: { files, deps: ["@npm//p"] }, app: { files: { "use.mts": use }, deps: ["lib"] } },
    npm: { p: { "package.json": { name: "p" }, "index.d.ts": saved.npm } },
    compilerOptions: {},
  };
}

describe.each(Object.keys(TEXTS) as (keyof typeof TEXTS)[])("a %s file", (kind) => {
  // tsc ignores a package.json that is not UTF-8. Node and npm read it, and so do we.
  test.each(Object.entries(FORMS).filter(([form]) => kind !== "manifest" || form !== "Latin-1"))(
    "with %s gives what tsc gives",
    async (_, save) => {
      const saved = { ...TEXTS, [kind]: save(TEXTS[kind]) };
      const project = new Project(graphOf(saved));
      project.write({ "tsconfig.json": saved.tsconfig });
      const { findings } = await project.build(checker);

      // A syntax error stops tsc everywhere, and us only in its own target.
      const expected = project.tsc();
      const hasSyntaxError = expected.some((finding) => / TS1\d{3}$/.test(finding));
      const comparable = findings.filter((finding) => !hasSyntaxError || / TS1\d{3}$/.test(finding));
      expect(expected).not.toEqual([]);
      expect([...new Set(comparable)]).toEqual([...new Set(expected)]);
    },
  );
});
