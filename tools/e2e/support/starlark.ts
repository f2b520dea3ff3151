export type Value = string | number | boolean | null | Value[] | { [key: string]: Value };
export type Attributes = Record<string, Value>;

function literal(value: Value): string {
  if (value === null) return "None";
  if (typeof value === "boolean") return value ? "True" : "False";
  if (typeof value !== "object") return JSON.stringify(value);
  if (Array.isArray(value)) return `[${value.map(literal).join(", ")}]`;
  const entries = Object.entries(value).map(([key, item]) => `${literal(key)}: ${literal(item)}`);
  return `{${entries.join(", ")}}`;
}

/** A call of a rule, macro or function, with keyword arguments. */
export function rule(kind: string, attributes: Attributes): string {
  const lines = Object.entries(attributes).map(([name, value]) => `    ${name} = ${literal(value)},\n`);
  return `${kind}(\n${lines.join("")})\n`;
}

export function loadFromRules(...symbols: string[]): string {
  return `load("@rules_tscheck//rules:defs.bzl", ${symbols.map(literal).join(", ")})\n`;
}

/** A whole BUILD file: public ts_library targets. More rules can be appended, `ts_config` and its kin included. */
export function tsLibrary(...targets: Attributes[]): string {
  return [
    loadFromRules("ts_check_plugin", "ts_check_test", "ts_config", "ts_library"),
    rule("package", { default_visibility: ["//visibility:public"] }),
    ...targets.map((attributes) => rule("ts_library", attributes)),
  ].join("\n");
}
