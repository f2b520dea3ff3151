// A name that fails to resolve is `any`. Where no check reports it, dependents must get the real type or a warning.
import { memoized, once } from "../basics/collections.ts";
import { escapeForPattern, sortedSet } from "../basics/names.ts";
import { isDeclaration, isJavaScript, isJson } from "../basics/paths.ts";
import type { CachedFile } from "../formats/cache.ts";
import { holdersOf, isModuleName, MEMBER, moduleName, outerName, outerNames, type Uses } from "../formats/uses.ts";
import type { Config, Failure } from "./compiler.ts";
import { type FileFailure, type Loading, mayAddToScope, targetsOf } from "./loaded.ts";

/** Whether the tsconfig leaves a file's errors unreported. */
export function isSkipped(file: string, config: Config): boolean {
  if (config.skipsChecking) return true;
  return isDeclaration(file) ? config.skipsDeclarationFiles : isJavaScript(file) && !config.checksJavaScript;
}

/** Whether an error in a source's interface may go unreported. */
export function hidesErrors({ program, config }: Loading, source: string, isChecked: boolean): boolean {
  return !isChecked || isSkipped(source, config) || program.syntaxOf(source).shown.suppressesErrors;
}

/** The failures in the target's own files that no check reports. */
export function hiddenFailures(loading: Loading, isChecked: boolean): (FileFailure & Failure)[] {
  const hiding = loading.sources.filter((source) => hidesErrors(loading, source, isChecked));
  return loading.program
    .hiddenIn(hiding)
    .flatMap(({ failures }) => failures.map((one) => ({ ...one, file: one.span.file })));
}

/** The globals and, in quotes, the modules that a file's own target could not find. The fixer looks for them. */
export function unresolvedIn(file: CachedFile | undefined): string[] {
  return sortedSet(file?.failing?.flatMap(({ name, isMember }) => (isMember ? [] : name)) ?? []);
}

/** Only npm files, and JavaScript that was passed on unread, are parsed for this. */
export function usesOf({ owners, program, references }: Loading, file: string): Uses {
  if (references.has(file)) return program.syntaxOf(file).shown.uses;
  if (isJson(file) || !program.files.has(file)) return [];
  const owner = owners.of(file);
  return owner.kind === "target" && !owner.file.isUnread ? (owner.file.uses ?? []) : program.usesIn(file);
}

/** The files that give a module its types, where `file` names it. */
export function filesOfModule({ owners, program }: Loading, file: string, name: string): readonly string[] {
  const owner = owners.of(file);
  const cached = owner.kind === "target" ? owner.file : undefined;
  if (cached?.pins?.[name]) return [cached.pins[name]];

  // A reader may have pinned the references of an outline, so those go by their place.
  const inOrder = <One extends { kind: string; start: number }>(all: readonly One[]): One[] =>
    all.filter(({ kind }) => kind === "module").sort((a, b) => a.start - b.start);
  const resolved = inOrder(program.referencesOf([file]).get(file)!);
  const found = resolved[inOrder(cached?.references ?? resolved).findIndex(({ text }) => moduleName(text) === name)];
  return found ? targetsOf(found) : [];
}

/** What may fail in a file that no program of its own target has seen. */
function suspectsIn(loading: Loading, file: string, { isUnread }: CachedFile): FileFailure[] {
  const uses = usesOf(loading, file);
  const members = isUnread
    ? []
    : sortedSet(uses.flatMap((entry) => entry.slice(1)).filter((use) => use.startsWith(MEMBER)));
  return [
    ...outerNames(uses).map((name) => ({
      name,
      isMember: false,
      holders: holdersOf(uses, (use) => outerName(use) === name),
    })),
    ...members.map((member) => ({
      name: member.slice(1),
      isMember: true,
      holders: holdersOf(uses, (use) => use === member),
    })),
  ].map((suspect) => ({ ...suspect, file, isUnproven: true }));
}

/** The names in dependencies' files that do not resolve here. `lacking` are those that the environment is to blame for. */
export function dependencyFailures(loading: Loading, lacking: readonly FileFailure[]): FileFailure[] {
  const { program, owners } = loading;
  const keyOf = ({ file, name }: FileFailure): string => `${file} ${name}`;
  const explained = new Set(lacking.map(keyOf));
  const known = [...program.files].flatMap((file): FileFailure[] => {
    const owner = owners.of(file);
    if (owner.kind !== "target") return [];
    if (owner.file.isUnread ?? owner.file.hidesErrors) return suspectsIn(loading, file, owner.file);
    return owner.file.failing?.map((failing) => ({ ...failing, file })) ?? [];
  });
  program.declarersOf(known.flatMap(({ name, isMember }) => (isMember ? [] : name)));
  const stillFails = ({ file, name, isMember }: FileFailure): boolean =>
    isMember ||
    (isModuleName(name) ? filesOfModule(loading, file, name) : program.declarersOf([name])[0]!).length === 0;
  return [...lacking, ...known.filter((failure) => !explained.has(keyOf(failure)) && stillFails(failure))];
}

/** The failures that hold here. A member that its own target lacks may be added by an ambient file of this program. */
export function proven(loading: Loading, failures: readonly FileFailure[]): FileFailure[] {
  const { program, tree } = loading;
  const ambient = once(() =>
    [...program.files]
      .filter((file) => !program.libraryOf(file) && mayAddToScope(loading, file))
      .map((file) => tree.read(file)!),
  );
  const mayBeAdded = memoized((name: string) => {
    const declaration = new RegExp(`(?<![\\w$.])${escapeForPattern(name)}\\s*[?]?\\s*[:(<{=]`);
    return ambient().some((text) => declaration.test(text));
  });
  const isOpen = ({ file, name, isMember, isUnproven }: FileFailure): boolean =>
    isUnproven ?? (isMember && !loading.references.has(file) && mayBeAdded(name));
  const files = [...new Set(failures.filter(isOpen).map(({ file }) => file))];
  const hidden = program.hiddenIn(files);
  const isAmong = ({ file, name }: FileFailure): boolean =>
    hidden[files.indexOf(file)]!.failures.some((one) => one.name === name);
  return failures.filter((failure) => !isOpen(failure) || isAmong(failure));
}
