// Undocumented: the compiler orders the members of a union by the order of the files that declare them, and an import can change that.

/** The fewest files without which two programs have those that they share in the same order. */
export function movedFiles(before: readonly string[], now: readonly string[]): string[] {
  const places = new Map(before.map((file, index) => [file, index]));
  const common = now.filter((file) => places.has(file));

  // `ends[n]` ends the run of n + 1 files in their old order that ends earliest.
  const ends: string[] = [];
  const previous = new Map<string, string | undefined>();
  for (const file of common) {
    let [low, high] = [0, ends.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (places.get(ends[middle]!)! < places.get(file)!) low = middle + 1;
      else high = middle;
    }
    previous.set(file, ends[low - 1]);
    ends[low] = file;
  }
  const kept = new Set<string>();
  for (let file = ends.at(-1); file !== undefined; file = previous.get(file)) kept.add(file);
  return common.filter((file) => !kept.has(file));
}
