// Decides which findings a baseline's entries stand for.
import { withoutConfiguration } from "../basics/paths.ts";
import { type Entry, NO_FILE } from "./baseline-file.ts";
import { type FingerprintedFinding, type FingerprintedReport, withoutSpace } from "./fingerprint.ts";
import type { Report } from "./report.ts";

const LONGEST_MESSAGE = 200;

/** The entry that would forgive a finding, if any may. */
export function entryOf({ code, message, location, fingerprint }: FingerprintedFinding): Entry | undefined {
  if (!fingerprint) return undefined;
  const file = location ? withoutConfiguration(location.file) : NO_FILE;
  const isSummed = !dependsOnMessage({ code, ...fingerprint });
  const [headline = ""] = message.split("\n", 1);
  const summary = headline.length > LONGEST_MESSAGE ? `${headline.slice(0, LONGEST_MESSAGE)}...` : headline;
  return { file, code, message: isSummed ? summary : message, ...fingerprint };
}

/** The compiler's messages spell out types, which change with edits elsewhere. Its codes say the kind of error. */
function dependsOnMessage({ code, source }: Pick<Entry, "code" | "source">): boolean {
  return source === undefined || !/^TS\d+$/.test(code);
}

/** What an entry and its finding must have in common. */
function identityOf(entry: Entry): string {
  const { file, code, source = "", message } = entry;
  return JSON.stringify([file, code, withoutSpace(source), dependsOnMessage(entry) ? message : ""]);
}

/** The message, and the four hashes of `near`. */
const HINTS = 5;

interface Candidate {
  readonly entry: Entry;
  readonly identity: string;
  readonly hints: readonly string[];
}

function candidateOf(entry: Entry): Candidate {
  return { entry, identity: identityOf(entry), hints: [entry.message, ...(entry.near?.split(" ") ?? [])] };
}

/**
 * Gives each of `found` the recorded entry that stands for it, if there is one. An entry serves once.
 * Among equal lines, those pair first that agree in the more telling hints, so the line left over is the new one.
 */
export function pairEntries(found: readonly Entry[], recorded: readonly Entry[]): Map<Entry, Entry> {
  const pairs = new Map<Entry, Entry>();
  const open = new Set(found.map(candidateOf));
  const free = new Set(recorded.map(candidateOf).reverse());

  // Each bit says whether a round compares one hint, the highest bit the first. The last round compares none.
  for (let bits = 2 ** HINTS - 1; bits >= 0 && open.size > 0 && free.size > 0; bits--) {
    const keyOf = ({ identity, hints }: Candidate): string =>
      [identity, ...hints.filter((_, index) => bits & (2 ** (HINTS - 1 - index)))].join("\0");
    const waiting = new Map<string, Candidate[]>();
    for (const candidate of free) {
      if (!waiting.get(keyOf(candidate))?.push(candidate)) waiting.set(keyOf(candidate), [candidate]);
    }
    for (const candidate of open) {
      const partner = waiting.get(keyOf(candidate))?.pop();
      if (!partner) continue;
      pairs.set(candidate.entry, partner.entry);
      open.delete(candidate);
      free.delete(partner);
    }
  }
  return pairs;
}

/** The public report, with a mark on each finding that one of the target's entries forgives. */
export function forgive(report: FingerprintedReport, recorded: readonly Entry[]): Report {
  const entries = report.findings.map(entryOf);
  const pairs = pairEntries(
    entries.filter((entry) => entry !== undefined),
    recorded,
  );
  return {
    ...report,
    findings: report.findings.map((found, index) => {
      const { fingerprint: _fingerprint, ...finding } = found;
      const entry = entries[index];
      return { ...finding, forgiven: entry !== undefined && pairs.has(entry) };
    }),
  };
}
