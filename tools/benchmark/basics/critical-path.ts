import type { Action } from "../../dev/execution-log.ts";

export interface CriticalPath {
  seconds: number;
  actions: number;
}

/**
 * The longest run of actions that each need an output of the one before: the time with unlimited executors.
 * Bazel's own figure includes waiting for a free worker, which hides the shape of the graph on a small machine.
 */
export function criticalPath(actions: Action[]): CriticalPath {
  const producers = new Map(
    actions.flatMap((action) => Object.keys(action.outputs).map((file) => [file, action] as const)),
  );
  const known = new Map<Action, CriticalPath>();

  function endingAt(action: Action): CriticalPath {
    let path = known.get(action);
    if (!path) {
      const before = longest(action.inputs.flatMap((file) => producers.get(file) ?? []).map(endingAt));
      path = { seconds: before.seconds + action.seconds, actions: before.actions + 1 };
      known.set(action, path);
    }
    return path;
  }

  return longest(actions.map(endingAt));
}

function longest(paths: CriticalPath[]): CriticalPath {
  return paths.reduce((best, path) => (path.seconds > best.seconds ? path : best), { seconds: 0, actions: 0 });
}
