import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";
import { SHARED_SERVERS } from "./tools/e2e/support/shared-servers.ts";

const MINUTE = 60_000;

export default defineConfig({
  test: {
    projects: [
      {
        test: {
          name: "unit",
          include: ["tools/**/*.test.ts"],
          exclude: ["tools/e2e/**"],
          // By default one core stays idle, which on a small machine is half.
          maxWorkers: availableParallelism(),
          testTimeout: MINUTE,
        },
      },
      {
        test: {
          name: "e2e",
          include: ["tools/e2e/**/*.test.ts"],
          globalSetup: "tools/e2e/support/global-setup.ts",
          setupFiles: "tools/e2e/support/undo-writes.ts",
          maxWorkers: SHARED_SERVERS,
          sequence: { groupOrder: 1 },
          // The first build on a machine also fetches the toolchain.
          testTimeout: 5 * MINUTE,
          hookTimeout: 5 * MINUTE,
        },
      },
    ],
  },
});
