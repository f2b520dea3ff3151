// The package has no types of its own.
declare module "@npmcli/agent" {
  export function getAgent(url: URL, options: object): import("node:http").Agent;
}
