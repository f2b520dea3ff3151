import type { Files } from "../support/index.ts";

export const RELEASES: Record<string, string> = {
  "@fastify/cookie": "11.1.6",
  "@testing-library/jest-dom": "8.0.0",
  "@types/node": "22.20.8",
  "@types/react": "19.3.4",
  fastify: "5.12.10",
  i18next: "27.2.15",
  "styled-components": "6.7.0",
  vitest: "5.1.2",
};

interface Layer {
  /** The npm packages that its own files import. */
  npm: string[];
  /** The lines that end in `// error` must have one, and no other line may. */
  files: Files;
}

/** `top` depends on `middle` alone, and that on `base`, which holds the augmentations. */
export type Stack = Record<"base" | "middle" | "top", Layer>;

export const STACKS: Record<string, Stack> = {
  "a web framework with plugins": {
    base: {
      npm: ["fastify", "@fastify/cookie"],
      files: {
        "database.ts": `import type { FastifyInstance } from "fastify";
          declare module "fastify" { interface FastifyInstance { rows: number } }
          export async function database(app: FastifyInstance): Promise<void> { app.decorate("rows", 0); }`,
        "session.ts": `import cookie from "@fastify/cookie";
          import type { FastifyInstance } from "fastify";
          declare module "fastify" {
            interface FastifyInstance { secret: string }
            interface FastifyRequest { user: { id: number } }
          }
          export async function session(app: FastifyInstance): Promise<void> { await app.register(cookie); }`,
      },
    },
    middle: {
      npm: ["fastify"],
      files: {
        "server.ts": `import fastify from "fastify";
          import { database } from "../base/database";
          import { session } from "../base/session";
          export function server() {
            const app = fastify();
            void app.register(database).register(session);
            return app;
          }`,
      },
    },
    top: {
      npm: [],
      files: {
        "routes.ts": `import { server } from "../middle/server";
          const app = server();
          export const secret: string = app.secret;
          export const rows: string = app.rows; // error
          app.get("/", async (request, reply) => {
            reply.setCookie("id", request.cookies.id ?? "");
            reply.setCookie("id", request.user.id); // error
            return request.account; // error
          });`,
      },
    },
  },
  "a test runner with matchers": {
    base: {
      npm: ["vitest", "@testing-library/jest-dom"],
      files: {
        "dom.d.ts": 'import "@testing-library/jest-dom/vitest";',
        "setup.ts": `import { expect } from "vitest";
          declare module "vitest" { interface Matchers<R, T> { toHaveWarned(times: number): R } }
          expect.extend({ toHaveWarned: () => ({ pass: true, message: () => "" }) });`,
      },
    },
    middle: { npm: [], files: { "render.ts": "export const render = (): HTMLElement => document.body;" } },
    top: {
      npm: ["vitest"],
      files: {
        "page.spec.ts": `import { expect } from "vitest";
          import { render } from "../middle/render";
          expect(render()).toBeInTheDocument();
          expect(render()).not.toHaveWarned(1);
          expect(render()).toHaveWarned("once"); // error
          expect(render()).toHaveAttribute(1); // error
          expect(render()).toBeOnFire(); // error`,
      },
    },
  },
  "a UI theme": {
    base: {
      npm: ["styled-components"],
      files: {
        "theme.ts": 'export const theme = { gap: 4, colors: { ink: "black" } };',
        "styled.d.ts": `import "styled-components";
          import type { theme } from "./theme";
          type Theme = typeof theme;
          declare module "styled-components" { interface DefaultTheme extends Theme {} }`,
      },
    },
    middle: {
      npm: ["styled-components"],
      files: {
        "button.ts": `import { styled, useTheme } from "styled-components";
          export const Button = styled.button<{ $wide: boolean }>\`color: \${({ theme }) => theme.colors.ink};\`;
          export const useColors = () => useTheme().colors;`,
      },
    },
    top: {
      npm: ["styled-components", "@types/react"],
      files: {
        "page.tsx": `import { styled, ThemeProvider } from "styled-components";
          import { Button, useColors } from "../middle/button";
          export const Spaced = styled(Button)\`margin: \${({ theme }) => theme.gap.toFixed()}px;\`;
          export const Pale = styled(Button)\`color: \${({ theme }) => theme.colors.paper};\`; // error
          export const ink: number = useColors().ink; // error
          export const good = <Button $wide />;
          export const bad = <ThemeProvider theme={{ gap: "4", colors: { ink: "" } }} />; // error`,
      },
    },
  },
  "typed translations": {
    base: {
      npm: ["i18next"],
      files: {
        "en.json": { greeting: "Hello", cart: { empty: "Nothing yet" } },
        "i18n.ts": `import i18next from "i18next";
          import en from "./en.json";
          declare module "i18next" { interface CustomTypeOptions { resources: { translation: typeof en } } }
          export function start(): void { void i18next.init({ resources: { en: { translation: en } } }); }`,
      },
    },
    middle: {
      npm: [],
      files: { "boot.ts": 'import { start } from "../base/i18n";\nexport function boot(): void { start(); }' },
    },
    top: {
      npm: ["i18next"],
      files: {
        "main.ts": `import { t } from "i18next";
          import { boot } from "../middle/boot";
          boot();
          export const empty: string = t("cart.empty");
          t("cart.full"); // error`,
      },
    },
  },
};
