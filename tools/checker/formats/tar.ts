const BLOCK = 512;
const FILE_TYPES: ReadonlySet<string> = new Set(["", "0", "7"]);

function textOf(bytes: Buffer): string {
  const end = bytes.indexOf(0);
  return bytes.toString("utf8", 0, end < 0 ? undefined : end);
}

/** The regular files of a tar archive. Links are left out, as npm leaves them out. */
export function* readTar(archive: Buffer): Generator<[name: string, content: Buffer]> {
  let longName: string | undefined;
  for (let at = 0; at + BLOCK <= archive.length && archive[at] !== 0;) {
    const field = (offset: number, length: number): string =>
      textOf(archive.subarray(at + offset, at + offset + length));
    const size = Number.parseInt(field(124, 12), 8);
    if (!(size >= 0) || at + BLOCK + size > archive.length) throw new Error("the archive is cut short or damaged");
    const content = archive.subarray(at + BLOCK, at + BLOCK + size);
    const type = field(156, 1);
    const prefix = field(257, 6) === "ustar" ? field(345, 155) : "";

    if (type === "x") longName = /^\d+ path=(.*)$/m.exec(content.toString())?.[1];
    else if (type === "L") longName = textOf(content);
    else {
      if (FILE_TYPES.has(type)) yield [longName ?? (prefix ? `${prefix}/` : "") + field(0, 100), content];
      longName = undefined;
    }
    at += BLOCK + Math.ceil(size / BLOCK) * BLOCK;
  }
}
