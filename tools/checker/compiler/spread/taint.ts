import type { Failure } from "../../program/compiler.ts";

/** Namespaces may contain themselves. Below this depth, members are no longer told apart. */
const DEEPEST_MEMBER = 4;

/** The failures that a name is built on. Those of a module or namespace are kept by member. */
export class Taint {
  readonly failures = new Set<Failure>();
  readonly members = new Map<string, Taint>();

  member(name: string): Taint {
    if (!this.members.has(name)) this.members.set(name, new Taint());
    return this.members.get(name)!;
  }

  /** What `name.a.b` is built on, given `["a", "b"]`. */
  at([first, ...rest]: readonly string[]): Taint {
    if (first === undefined) return this;
    const found = new Taint();
    found.add(this.failures);
    const member = this.members.get(first);
    if (member) found.merge(member.at(rest));
    return found;
  }

  all(): Failure[] {
    return [...this.failures, ...[...this.members.values()].flatMap((member) => member.all())];
  }

  /** The names of the members that are built on a failure, at any depth. */
  names(): string[] {
    return [...this.members].flatMap(([name, member]) => (member.all().length > 0 ? [name, ...member.names()] : []));
  }

  add(failures: Iterable<Failure>): void {
    for (const failure of failures) this.failures.add(failure);
  }

  merge(other: Taint, depth = 0): void {
    if (depth === DEEPEST_MEMBER) return this.add(other.all());
    this.add(other.failures);
    for (const [name, member] of other.members) this.member(name).merge(member, depth + 1);
  }

  /** Keeps a taint that grows in a cycle of imports from growing for ever. */
  trim(depth = 0): void {
    if (depth < DEEPEST_MEMBER) return this.members.forEach((member) => member.trim(depth + 1));
    this.add(this.all());
    this.members.clear();
  }
}
