import { median } from "../basics/statistics.ts";

export function seconds(value: number): string {
  return `${value.toFixed(value < 10 ? 2 : 1)} s`;
}

/** The median, and the range that tells how far to trust it. */
export function timings(values: number[]): string {
  const range = values.length > 1 ? ` (${seconds(Math.min(...values))} to ${seconds(Math.max(...values))})` : "";
  return seconds(median(values)) + range;
}

export function megabytes(bytes: number): string {
  return `${(bytes / 1e6).toFixed(bytes < 1e7 ? 2 : 0)} MB`;
}

/** A Markdown table, to paste into the docs. The first row is its head. */
export function table([head = [], ...body]: string[][]): string {
  const widths = head.map((_, column) => Math.max(...[head, ...body].map((row) => row[column]?.length ?? 0)));
  const line = (row: string[]): string =>
    `| ${widths.map((width, column) => (row[column] ?? "").padEnd(width)).join(" | ")} |`;
  return [head, widths.map((width) => "-".repeat(width)), ...body].map(line).join("\n");
}
