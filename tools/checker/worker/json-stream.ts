const STRUCTURE = /\\.?|["{}]/gs;

/** Cuts a stream into JSON objects. Bazel may spread one over several lines, or put several on one. */
export async function* readJsonObjects(chunks: AsyncIterable<string>): AsyncGenerator<unknown> {
  let pending = "";
  let depth = 0;
  let inString = false;
  let skip = 0;
  for await (const chunk of chunks) {
    const objects: string[] = [];
    let start = 0;
    const offset = skip;
    skip = 0;
    for (const { 0: mark, index } of chunk.slice(offset).matchAll(STRUCTURE)) {
      if (mark === "\\") skip = 1;
      else if (mark === '"') inString = !inString;
      else if (inString) continue;
      else if (mark === "{") depth++;
      else if (--depth === 0) {
        objects.push(pending + chunk.slice(start, offset + index + 1));
        pending = "";
        start = offset + index + 1;
      }
    }
    pending += chunk.slice(start);
    for (const object of objects) yield JSON.parse(object);
  }
}
