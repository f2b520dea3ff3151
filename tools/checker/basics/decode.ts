/** Reads bytes as `tsc` does: UTF-16 after its byte-order mark, and otherwise UTF-8. */
export function decode(bytes: Buffer): string {
  const mark = bytes.length < 2 ? 0 : bytes.readUInt16BE(0);
  if (mark === 0xfffe || mark === 0xfeff) {
    const units = Buffer.from(bytes.subarray(2, bytes.length - (bytes.length % 2)));

    // The compiler's channel takes no lone surrogate, and UTF-8 has none.
    return Buffer.from((mark === 0xfeff ? units.swap16() : units).toString("utf16le")).toString();
  }
  return bytes.toString("utf8", mark === 0xefbb && bytes[2] === 0xbf ? 3 : 0);
}
