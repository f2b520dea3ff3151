// How far a build is, from the events that Bazel has written of it.

interface Event {
  readonly id: Readonly<Record<string, { readonly label?: string; readonly aspect?: string } | undefined>>;
}

/** A target is done when each of its aspects is. Some have no action, and are done at once. */
export function progressIn(eventLines: string): string {
  const pending = new Map<string | undefined, Set<string | undefined>>();

  // Bazel may be in the middle of the last line.
  const lines = eventLines.split("\n").slice(0, -1);
  for (const line of lines.filter((one) => one.startsWith('{"id":{"targetCo'))) {
    const { targetConfigured: started, targetCompleted: ended } = (JSON.parse(line) as Event).id;
    if (started) pending.set(started.label, (pending.get(started.label) ?? new Set()).add(started.aspect));
    else pending.get(ended?.label)?.delete(ended?.aspect);
  }
  const done = [...pending.values()].filter(({ size }) => size === 0).length;
  return done < pending.size ? `${done} of ${pending.size} targets done` : "loading, and fetching npm packages";
}
