// Splits a command line into the command's own options, flags for Bazel, and target patterns.
export interface Syntax {
  /** Options without a value, such as "--dry-run". */
  readonly switches?: readonly string[];
  /** Options with a value, such as "--sarif". */
  readonly options?: readonly string[];
}

export interface Arguments {
  readonly switches: ReadonlySet<string>;
  readonly options: ReadonlyMap<string, string>;
  /** Every other flag, for `bazel build`. */
  readonly flags: readonly string[];
  /** Starts with `//...` if the user gave only exclusions, or nothing. */
  readonly patterns: readonly string[];
}

const BAZEL_FLAGS_WITH_VALUE = new Set(["--aspects", "--config", "--define", "--jobs", "--platforms", "-c", "-j"]);

// `parseArgs` of node:util would read the pattern -//old/... as a row of short options.
export function readArguments(args: readonly string[], syntax: Syntax): Arguments {
  const switches = new Set<string>();
  const options = new Map<string, string>();
  const flags: string[] = [];
  const patterns: string[] = [];
  const rest = args.filter((word) => word !== "--");
  for (let word; (word = rest.shift()) !== undefined;) {
    const name = word.split("=", 1)[0]!;
    if (syntax.switches?.includes(name)) {
      if (word !== name) throw new Error(`${name} takes no value. Leave out "${word.slice(name.length)}".`);
      switches.add(name);
    } else if (syntax.options?.includes(name)) {
      const value = word === name ? rest.shift() : word.slice(name.length + 1);
      if (!value) throw new Error(`${name} needs a value. Write ${name}=VALUE.`);
      options.set(name, value);
    } else if (BAZEL_FLAGS_WITH_VALUE.has(word)) flags.push(word, ...rest.splice(0, 1));
    else (/^(?:--|-[a-z]$)/.test(word) ? flags : patterns).push(word);
  }
  const namesTargets = patterns.some((pattern) => !pattern.startsWith("-"));
  return { switches, options, flags, patterns: namesTargets ? patterns : ["//...", ...patterns] };
}
