import { createHash } from "node:crypto";

/** A hash of text or bytes as they are, and of anything else as JSON. */
export function digestOf(value: unknown): string {
  const content = typeof value === "string" || Buffer.isBuffer(value) ? value : JSON.stringify(value);
  return createHash("sha256").update(content).digest("base64url");
}
