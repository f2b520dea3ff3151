// What the commands use of the text of reports, by way of the checker's entry.
export { count, findingsText } from "./pretty.ts";
export { printable } from "./printable.ts";
