import { damagedOutput } from "../formats/pack.ts";
import type { Report } from "./report.ts";

export function readReport(bytes: Buffer, path: string): Report {
  try {
    const report = JSON.parse(bytes.toString()) as Report;
    if (Array.isArray(report.findings)) return report;
  } catch {
    // Reported below, like any other damage.
  }
  throw damagedOutput(path);
}
