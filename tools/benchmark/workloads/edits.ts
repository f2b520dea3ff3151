// Each edit takes a number, so that its text is new and no cache has seen it.

const FIRST_BODY = /^(export (?:const \w+ = .*=>|function \w+\(.*) \{)(?: void .*;)?$/m;

/** What the error of `breakBody` is reported as. */
export const PLANTED_CODE = "TS1360";

function startBodyWith(text: string, expression: string): string {
  if (!FIRST_BODY.test(text)) throw new Error("The workload's edited file has no exported function to edit.");
  return text.replace(FIRST_BODY, `$1 void ${expression};`);
}

/** Changes one function's body, and no declaration. It takes the place of an earlier edit. */
export function editBody(text: string, serial: number): string {
  return startBodyWith(text, `${serial}`);
}

export function breakBody(text: string, serial: number): string {
  return startBodyWith(text, `(${serial} satisfies string)`);
}

export function addExport(text: string, serial: number): string {
  return `${text}export const added${serial}: number = ${serial};\n`;
}
