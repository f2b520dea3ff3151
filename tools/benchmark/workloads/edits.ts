// Each edit takes a number, so that its text is new and no cache has seen it.

/** Changes one function's body, and no declaration. */
export function editBody(text: string, serial: number): string {
  const edited = text.replace(
    /^(export (?:const \w+ = .*=>|function \w+\(.*) \{)(?: void \d+;)?$/m,
    `$1 void ${serial};`,
  );
  if (edited === text) throw new Error("The workload's editedFile has no exported function to edit.");
  return edited;
}

export function addExport(text: string, serial: number): string {
  return `${text}export const added${serial}: number = ${serial};\n`;
}
