export interface CodeBase {
  name: string;
  /** By folder, the npm package whose `src` goes there. */
  packages: Record<string, string>;
  options: object;
  /** Each is named after its folder or file. A later one takes its files out of an earlier one's. */
  targets: { name: string; deps: string[] }[];
  /** The target `user`, and the wrong lines to add to it. */
  use: string;
  misuse: string;
  /** Changes to one target's types that break others. */
  edits: [file: string, from: string, to: string][];
  plantedReach: string[];
}

export const RELEASES: string[] = [
  "@tanstack/query-core@5.108.9",
  "@tanstack/react-query@5.108.9",
  "@trpc/server@11.25.2",
  "@trpc/client@11.25.2",
];

// tRPC's adapters also import Next, Fastify and others. Leaving those out gives both sides real errors to agree on.
export const TYPES: Record<string, string> = { "@types/node": "22.20.8", "@types/react": "19.3.4" };

const OPTIONS = {
  lib: ["esnext", "dom"],
  module: "preserve",
  noEmit: true,
  noUncheckedIndexedAccess: true,
  skipLibCheck: true,
  strict: true,
  target: "esnext",
  types: ["node"],
};

const NODE = "npm:@types/node";

export const CODE_BASES: CodeBase[] = [
  {
    name: "tanstack",
    packages: { core: "@tanstack/query-core", react: "@tanstack/react-query" },
    options: {
      ...OPTIONS,
      jsx: "react-jsx",
      paths: { "@tanstack/query-core": ["./core/index.ts"], "@tanstack/react-query": ["./react/index.ts"] },
    },
    targets: [
      { name: "core", deps: [NODE] },
      { name: "react", deps: [":core", NODE, "npm:@types/react"] },
      { name: "user", deps: [":react", NODE] },
    ],
    use: `import { QueryClient, queryOptions, skipToken, useMutation, useQueries, useQuery } from "@tanstack/react-query";
      const options = queryOptions({ queryKey: ["user", 1], queryFn: async () => ({ name: "a" }) });
      const client = new QueryClient();
      export const name: string | undefined = client.getQueryData(options.queryKey)?.name;
      export const skipped = useQuery({ queryKey: [], queryFn: skipToken });
      export const [first] = useQueries({ queries: [options] });
      export const mutation = useMutation({ mutationFn: async (id: number) => id });
`,
    misuse: `client.setQueryData(options.queryKey, { name: 1 });
      useQuery(options).data.name;
      first.data?.age;
      mutation.mutate("1");
      useQuery({ queryKey: [], queryFn: Symbol() });
      export const lookalike: QueryClient = { ...client };
`,
    edits: [
      ["core/queryClient.ts", "'fetchStatus'>): number {", "'fetchStatus'>): string {"],
      ["core/types.ts", "QueryStatus = 'pending' |", "QueryStatus = 'waiting' |"],
      ["core/notifyManager.ts", "batchCalls: <", "batchedCalls: <"],
    ],
    plantedReach: ["core", "react", "user"],
  },
  {
    name: "trpc",
    packages: { server: "@trpc/server", client: "@trpc/client" },
    options: {
      ...OPTIONS,
      paths: {
        "@trpc/client": ["./client/index.ts"],
        "@trpc/server": ["./server/index.ts"],
        "@trpc/server/*": ["./server/*"],
      },
    },
    targets: [
      { name: "server", deps: [":server/vendor", ":server/adapters/wsEncoder", NODE] },
      { name: "server/vendor", deps: [NODE] },
      { name: "server/adapters", deps: [":server", ":server/vendor", ":server/adapters/wsEncoder", NODE] },
      { name: "server/adapters/wsEncoder", deps: [NODE] },
      { name: "client", deps: [":server", ":server/vendor", NODE] },
      { name: "user", deps: [":client", ":server", NODE] },
    ],
    use: `import { createTRPCClient, httpBatchLink } from "@trpc/client";
      import { initTRPC, TRPCError } from "@trpc/server";
      const t = initTRPC.context<{ user: string }>().create();
      export const router = t.router({
        greet: t.procedure.input((value) => String(value)).query(({ ctx, input }) => ({ at: new Date(), text: ctx.user + input })),
      });
      const client = createTRPCClient<typeof router>({ links: [httpBatchLink({ url: "/" })] });
      export const serialized: string = (await client.greet.query("a")).at;
      export const error = new TRPCError({ code: "NOT_FOUND" });
`,
    misuse: `client.greet.query(1);
      client.greet.mutate("a");
      client.missing;
      (await client.greet.query("a")).at.getTime();
      new TRPCError({ code: "NO_SUCH_CODE" });
      t.procedure.query(({ ctx }) => ctx.admin);
`,
    edits: [
      ["server/unstable-core-do-not-import/procedure.ts", "'subscription'] as const", "'stream'] as const"],
      ["server/unstable-core-do-not-import/utils.ts", "value is Record<string, unknown> {", "boolean {"],
      ["server/observable/observable.ts", "function observableToPromise<", "function toPromise<"],
    ],
    plantedReach: ["server", "server/adapters", "client", "user"],
  },
];
