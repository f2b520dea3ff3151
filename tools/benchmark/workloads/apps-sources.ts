// The sources of the `apps` workload. Each entity has a table, a router, a component, two pages and a screen.

const ENTITIES = [
  "account",
  "article",
  "booking",
  "comment",
  "invoice",
  "message",
  "order",
  "product",
  "review",
  "ticket",
];

const capital = (name: string): string => name[0]!.toUpperCase() + name.slice(1);
const each = (line: (name: string) => string): string => ENTITIES.map(line).join("\n");

const table = (name: string): string => `import { integer, pgTable, text, timestamp, uuid } from "drizzle-orm/pg-core";
import { createInsertSchema } from "drizzle-zod";
import { z } from "zod";

export const ${name} = pgTable("${name}", {
  id: uuid().primaryKey().defaultRandom(),
  owner: text().notNull(),
  title: text().notNull(),
  ${name}Count: integer().notNull().default(0),
  createdAt: timestamp().notNull().defaultNow(),
});

export const new${capital(name)} = createInsertSchema(${name}, { title: z.string().max(200) }).omit({ id: true, owner: true });
`;

const DB = `import { drizzle } from "drizzle-orm/postgres-js";
import postgres from "postgres";
import * as schema from "./schema";

export * from "./schema";
export { desc, eq } from "drizzle-orm";

export function connect(url: string) {
  return drizzle(postgres(url), { schema });
}

export const db = connect(process.env.DATABASE_URL ?? "");
`;

const AUTH = `import { db } from "@bench/db";
import { betterAuth } from "better-auth";
import { drizzleAdapter } from "better-auth/adapters/drizzle";

export const auth = betterAuth({ database: drizzleAdapter(db, { provider: "pg" }) });
`;

const TRPC = `import { auth } from "@bench/auth";
import { initTRPC, TRPCError } from "@trpc/server";
import superjson from "superjson";

export const contextOf = async (headers: Headers) => ({ session: await auth.api.getSession({ headers }) });

export const t = initTRPC.context<typeof contextOf>().create({ transformer: superjson });

export const signedIn = t.procedure.use(({ ctx, next }) => {
  if (!ctx.session) throw new TRPCError({ code: "UNAUTHORIZED" });
  return next({ ctx: { user: ctx.session.user } });
});
`;

const router = (name: string): string => `import { db, desc, eq, new${capital(name)}, ${name} } from "@bench/db";
import { z } from "zod";
import { signedIn, t } from "../trpc";

export const ${name}Router = t.router({
  all: t.procedure.query(() => db.query.${name}.findMany({ orderBy: desc(${name}.createdAt), limit: 20 })),
  add: signedIn.input(new${capital(name)}).mutation(({ ctx, input }) => db.insert(${name}).values({ ...input, owner: ctx.user.id }).returning()),
  remove: signedIn.input(z.uuid()).mutation(async ({ input }) => {
    await db.delete(${name}).where(eq(${name}.id, input));
  }),
});
`;

const API = `import { t } from "./trpc";
${each((name) => `import { ${name}Router } from "./routers/${name}";`)}

export const appRouter = t.router({
${each((name) => `  ${name}: ${name}Router,`)}
});

export type AppRouter = typeof appRouter;
`;

const card = (name: string): string => `import { AlertDialog } from "radix-ui";
import type { ComponentProps } from "react";

export function ${capital(name)}Card({ onRemove, children, ...rest }: ComponentProps<"section"> & { onRemove: () => void }) {
  return (
    <section {...rest}>
      {children}
      <AlertDialog.Root>
        <AlertDialog.Trigger>Remove</AlertDialog.Trigger>
        <AlertDialog.Content>
          <AlertDialog.Action onClick={onRemove}>Yes</AlertDialog.Action>
        </AlertDialog.Content>
      </AlertDialog.Root>
    </section>
  );
}
`;

const CLIENT = `import type { AppRouter } from "@bench/api";
import { QueryClient } from "@tanstack/react-query";
import { createTRPCClient, httpBatchLink } from "@trpc/client";
import { createTRPCOptionsProxy } from "@trpc/tanstack-react-query";
import superjson from "superjson";

const client = createTRPCClient<AppRouter>({ links: [httpBatchLink({ url: "/trpc", transformer: superjson })] });

export const trpc = createTRPCOptionsProxy<AppRouter>({ client, queryClient: new QueryClient() });
`;

const hooks = (name: string): string => `  const { data = [] } = useQuery(trpc.${name}.all.queryOptions());
  const remove = useMutation(trpc.${name}.remove.mutationOptions());`;

const page = (name: string): string => `import { ${capital(name)}Card } from "@bench/ui";
import { useMutation, useQuery } from "@tanstack/react-query";
import type { Metadata } from "next";
import Link from "next/link";
import { trpc } from "./client";

export const metadata: Metadata = { title: "${name}" };

export function Page() {
${hooks(name)}
  return data.map(({ id, title, ${name}Count }) => (
    <${capital(name)}Card key={id} onRemove={() => remove.mutate(id)}>
      <Link href={\`/${name}/\${id}\`}>{title}</Link> {${name}Count.toFixed()}
    </${capital(name)}Card>
  ));
}
`;

const screen = (name: string): string => `import { useMutation, useQuery } from "@tanstack/react-query";
import { Link } from "expo-router";
import { FlatList, Pressable } from "react-native";
import { trpc } from "./client";

export function Screen() {
${hooks(name)}
  return (
    <FlatList
      data={data}
      renderItem={({ item }) => (
        <Pressable onLongPress={() => remove.mutate(item.id)}>
          <Link href={\`/${name}/\${item.id}\`}>{item.title}</Link>
        </Pressable>
      )}
    />
  );
}
`;

/** By path. */
export function appsSources(): Record<string, string> {
  const perEntity = ENTITIES.flatMap((name) => [
    [`db/src/tables/${name}.ts`, table(name)],
    [`api/src/routers/${name}.ts`, router(name)],
    [`ui/src/${name}.tsx`, card(name)],
    [`web/src/${name}.tsx`, page(name)],
    [`admin/src/${name}.tsx`, page(name)],
    [`mobile/src/${name}.tsx`, screen(name)],
  ]);
  return {
    ...Object.fromEntries(perEntity),
    ...Object.fromEntries(["web", "admin", "mobile"].map((app) => [`${app}/src/client.ts`, CLIENT])),
    "db/src/schema.ts": `${each((name) => `export * from "./tables/${name}";`)}\n`,
    "db/src/index.ts": DB,
    "auth/src/index.ts": AUTH,
    "api/src/trpc.ts": TRPC,
    "api/src/index.ts": API,
    "ui/src/index.ts": `${each((name) => `export * from "./${name}";`)}\n`,
  };
}
