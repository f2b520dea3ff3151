// Options as the user wrote them. The compiler's parser forgets the spelling and the file, and drops what it does not know.
import { posix } from "node:path";
import {
  isObjectLiteralExpression,
  isPropertyAssignment,
  isStringLiteral,
  type Node,
  type PropertyAssignment,
} from "typescript/ast";
import { type API, ModuleKind, ModuleResolutionKind } from "typescript/sync";
import { isRelative } from "../../basics/names.ts";
import { isJson, parentOf } from "../../basics/paths.ts";
import type { FileTree } from "../../inputs/file-tree.ts";
import type { Span } from "../../program/compiler.ts";

export interface Setting {
  readonly name: string;
  readonly value: unknown;
  /** The name and the value in a tsconfig. A flag has none. */
  readonly span: Span | undefined;
}

export interface FlagSetting extends Setting {
  /** The places of the flag and its value among the arguments. */
  readonly indexes: readonly number[];
}

const SHORT_FLAGS = new Map([
  ["m", "module"],
  ["t", "target"],
]);

function resolveBase(api: API, tree: FileTree, from: string, name: string): string | undefined {
  if (isRelative(name)) {
    const path = posix.resolve(parentOf(from), name);
    return [path, `${path}.json`].find((file) => tree.isFile(file));
  }
  const resolver = api.createModuleResolver({
    module: ModuleKind.NodeNext,
    moduleResolution: ModuleResolutionKind.NodeNext,
    resolveJsonModule: true,
  });
  const found = [name, `${name}.json`, `${name}/tsconfig.json`].map(
    (text) => resolver.resolveModuleName(text, parentOf(from), ModuleKind.CommonJS).resolvedModule?.resolvedFileName,
  );
  resolver.dispose();
  return found.find((file) => file !== undefined && isJson(file));
}

function propertiesOf(node: Node | undefined): [string, PropertyAssignment][] {
  const properties = node && isObjectLiteralExpression(node) ? node.properties.filter(isPropertyAssignment) : [];
  return properties.flatMap((property) => (isStringLiteral(property.name) ? [[property.name.text, property]] : []));
}

/** The `compilerOptions` of a tsconfig and of all that it extends. Of two with one name, the later wins. */
export function settingsOfChain(api: API, tree: FileTree, file: string, extenders: readonly string[] = []): Setting[] {
  if (extenders.includes(file)) return [];
  const json = (api.readConfigFile(file).config ?? {}) as {
    extends?: unknown;
    compilerOptions?: Record<string, unknown>;
  };
  const inherited = [json.extends].flat().flatMap((name) => {
    const base = typeof name === "string" ? resolveBase(api, tree, file, name) : undefined;
    return base === undefined ? [] : settingsOfChain(api, tree, base, [...extenders, file]);
  });

  const lease = api.createSourceFile("/tsconfig.json", tree.read(file) ?? "");
  const [statement] = lease.sourceFile.statements as readonly { expression?: Node }[];
  const options = new Map(propertiesOf(statement?.expression)).get("compilerOptions")?.initializer;
  const own = propertiesOf(options).map(([name, property]) => ({
    name,
    value: json.compilerOptions?.[name],
    span: { file, start: property.getStart(lease.sourceFile), end: property.end },
  }));
  lease.dispose();
  return [...inherited, ...own];
}

/** The flags among `args` that set one of `names`. As for `tsc`, case does not matter. */
export function settingsOfFlags(
  args: readonly string[],
  names: readonly string[],
  switches: Set<string>,
): FlagSetting[] {
  return args.flatMap((arg, index) => {
    const written = /^--?(\w+)$/.exec(arg)?.[1]!.toLowerCase() ?? "";
    const name = SHORT_FLAGS.get(written) ?? names.find((known) => known.toLowerCase() === written);
    if (name === undefined) return [];
    const next = args[index + 1] ?? "";
    const isSwitch = switches.has(name);
    const hasValue = !isSwitch || next === "true" || next === "false";
    const value = isSwitch ? next !== "false" : next;
    return { name, value, span: undefined, indexes: hasValue ? [index, index + 1] : [index] };
  });
}
