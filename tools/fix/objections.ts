// Reasons not to make an edit, found before any file changes.
import { shortLabel } from "../checker/index.ts";
import { type Bazel, word } from "../commands/bazel.ts";
import { type Edit, isLocal } from "../commands/edit.ts";

interface Rule {
  readonly name: string;
  readonly attribute?: readonly { name: string; booleanValue?: boolean; selectorList?: object }[];
}

const setOf = (labels: readonly string[]): string => `set(${[...new Set(labels)].map(word).join(" ")})`;

async function findInvisible(bazel: Bazel, additions: readonly Edit[]): Promise<Edit[]> {
  const ask = async (edits: readonly Edit[]): Promise<Edit[]> => {
    const questions = [...new Set(edits.map(({ dep }) => dep))].map((dep) => {
      const users = edits.filter((edit) => edit.dep === dep).map(({ target }) => target);
      return `visible(${setOf(users)}, ${word(dep)})`;
    });
    const visible = new Set((await bazel.query(questions.join(" + "))).map(shortLabel));
    return edits.filter(({ dep }) => !visible.has(dep));
  };

  // One query clears the deps that all their users see. The rest are asked about user by user.
  const suspects = additions.length > 0 ? await ask(additions) : [];
  const invisible: Edit[] = [];
  for (const user of new Set(suspects.map(({ target }) => target))) {
    invisible.push(...(await ask(suspects.filter(({ target }) => target === user))));
  }
  return invisible;
}

export async function findObjections(bazel: Bazel, edits: readonly Edit[]): Promise<Map<Edit, string>> {
  if (edits.length === 0) return new Map();
  const additions = edits.filter(({ action, dep }) => action === "add" && isLocal(dep));
  const objections = new Map<Edit, string>();
  for (const edit of await findInvisible(bazel, additions)) {
    objections.set(edit, `it is not visible to ${edit.target}; widen its visibility`);
  }

  const lines = await bazel.query(setOf(edits.flatMap(({ target, dep }) => [target, dep]).filter(isLocal)), [
    "--output=streamed_jsonproto",
    "--noproto:flatten_selects",
    "--proto:output_rule_attrs=srcs,testonly",
  ]);
  const rules = lines.flatMap((line) => (JSON.parse(line) as { rule?: Rule }).rule ?? []);
  const attributes = new Map(rules.map(({ name, attribute }) => [shortLabel(name), attribute ?? []]));
  const isTestOnly = (label: string): boolean =>
    attributes.get(label)?.some(({ name, booleanValue }) => name === "testonly" && booleanValue) ?? false;
  for (const edit of edits) {
    if (edit.action === "add" && isTestOnly(edit.dep) && !isTestOnly(edit.target))
      objections.set(edit, `it is testonly, and ${edit.target} is not`);
    if (edit.action === "remove" && attributes.get(edit.target)?.some(({ selectorList }) => selectorList))
      objections.set(edit, "srcs use select(), so another configuration may need it; remove it or mark it # keep");
  }
  return objections;
}
