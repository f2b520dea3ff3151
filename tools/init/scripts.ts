// Finds the tsconfigs that the scripts of a package.json give to a type checker.
import { posix } from "node:path";
import { isJson } from "../checker/index.ts";

export interface Run {
  /** It may have wildcards, for the shell. */
  readonly tsconfig: string;
  /** The flags that change what the check reports. */
  readonly args: readonly string[];
}

const WORD = /&&|\|\||[;|&()]|(?:"(?:[^"\\]|\\.)*"|'[^']*'|[^\s;|&()"'])+/g;
const CHECKER = /(?:^|\/)(?:tsc|tsgo|tspc|vue-tsc|svelte-check)(?:\.js)?$/;
const LAUNCHER = /^(?:\w+=.*|--?[\w-]*(?:=.*)?|bunx?|cross-env|dotenv|env|exec|node|np[mx]|pnpm|time|yarn)$/;
const IN_FOLDER = /^(?:-C|--cwd|--dir|--prefix)$/;
const IN_OTHER_PACKAGES = /^(?:-r|-F|--recursive|--filter|--workspaces?)(?:=|$)/;
const CHECKS_NOTHING = /^(?:-[hv]|--(?:clean|help|init|listFilesOnly|noCheck|showConfig|version))$/;
const NAMES_PROJECT = /^(?:-p|--project|--tsconfig)$/;
const WITH_VALUE = /^--(?:customConditions|jsx|lib|module|moduleResolution|target|types)$/;
const SWITCH =
  /^--(?:strict\w*|no(?:Implicit|Unused|Unchecked|Fallthrough|Property)\w+|allow(?:Unreachable|Unused)\w+|exactOptionalPropertyTypes|useUnknownInCatchVariables|isolated\w+|verbatimModuleSyntax|erasableSyntaxOnly|skipLibCheck|esModuleInterop|resolveJsonModule|checkJs|declaration)$/;

function commandsOf(script: string): string[][] {
  const commands: string[][] = [[]];
  for (const word of script.match(WORD) ?? []) {
    if (/^[;|()&]/.test(word)) commands.push(/[()]/.test(word) ? [word] : [], []);
    else commands.at(-1)!.push(word.replace(/"((?:[^"\\]|\\.)*)"|'([^']*)'/g, "$1$2"));
  }
  return commands.filter((words) => words.length > 0);
}

function withoutBraces(word: string): string[] {
  const [, before, choices, after] = /^(.*?)\{([^{}]*,[^{}]*)\}(.*)$/.exec(word) ?? [];
  return choices?.split(",").flatMap((choice) => withoutBraces(before + choice + after)) ?? [word];
}

function runsOfChecker(words: readonly string[], folder: string): Run[] {
  if (words.some((word) => CHECKS_NOTHING.test(word))) return [];
  const rest = words.flatMap((word) => (word.startsWith("--") ? word.split("=") : word));
  const isBuild = rest.some((word) => /^(?:-b|--build)$/.test(word));
  const [places, args]: [string[], string[]] = [[], []];
  for (let word; (word = rest.shift()) !== undefined;) {
    const truth = /^(?:true|false)$/.test(rest[0] ?? "") ? rest.splice(0, 1) : [];
    if (NAMES_PROJECT.test(word)) places.push(...rest.splice(0, 1));
    else if (WITH_VALUE.test(word)) args.push(word, ...rest.splice(0, 1));
    else if (SWITCH.test(word)) args.push(word, ...truth);
    else if (isBuild && !/^[-<>\d]/.test(word)) places.push(...withoutBraces(word));
    else if (/\.[cm]?[jt]sx?$/.test(word) && places.length === 0) return [];
  }
  return (places.length > 0 ? places : ["."])
    .map((place) => posix.resolve(folder, place))
    .map((path) => ({ tsconfig: isJson(path) ? path : `${path}/tsconfig.json`, args }));
}

function runsOfCommand(words: readonly string[], folder: string, scripts: object): Run[] {
  for (let index = 0; index < words.length; index++) {
    const word = words[index]!;
    const isScript = Object.hasOwn(scripts, word) && /^(?:bun|pnpm|yarn)$/.test(words[index - 1] ?? "");
    if (CHECKER.test(word) && !isScript) return runsOfChecker(words.slice(index + 1), folder);
    if (IN_FOLDER.test(word)) folder = posix.resolve(folder, words[++index] ?? "");
    else if (IN_OTHER_PACKAGES.test(word)) return [];
    else if (!LAUNCHER.test(word)) break;
  }

  // A program such as `concurrently` takes whole commands.
  return words[0] === "echo"
    ? []
    : words.flatMap((word) => (/\s/.test(word) ? runsOfScript(word, folder, scripts) : []));
}

function runsOfScript(script: string, start: string, scripts: object): Run[] {
  const folders = [start];
  return commandsOf(script).flatMap((words) => {
    const folder = folders.at(-1) ?? start;
    if (words[0] === "(") folders.push(folder);
    else if (words[0] === ")") folders.pop();
    else if (words[0] === "cd") folders.splice(-1, 1, posix.resolve(folder, words[1] ?? ""));
    else if (words.length > 1 || !/\s/.test(words[0]!)) return runsOfCommand(words, folder, scripts);
    return [];
  });
}

export function runsOf(manifest: Readonly<Record<string, unknown>>, folder: string): Run[] {
  const scripts = { ...(manifest.scripts as object) };
  return Object.values(scripts).flatMap((script) => runsOfScript(String(script), folder, scripts));
}
