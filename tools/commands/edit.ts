export interface Edit {
  readonly action: "add" | "remove" | "tag" | "leave out";
  readonly target: string;
  /** Or the tag, or where the target is left out. */
  readonly dep: string;
}

export function describe({ action, target, dep }: Edit): string {
  return `${target}: ${action} ${dep}`;
}

export function opposite(edit: Edit): Edit {
  return { ...edit, action: edit.action === "add" ? "remove" : "add" };
}

/** The folder of a label of the main repository. */
export function packageOf(label: string): string {
  return label.slice(2).split(":", 1)[0]!;
}

export const isLocal = (label: string): boolean => label.startsWith("//");
