import path from "node:path";
import { API } from "typescript/sync";
import { afterAll, expect, onTestFinished, test, vi } from "vitest";
import * as stubs from "../../checker/cut/stubs.ts";
import { compareCuts } from "./compare.ts";

const api = new API({ cwd: "/" });
afterAll(() => api.close());
const OWN_SOURCES = path.resolve(import.meta.dirname, "../../../tsconfig.json");

test("the cut of each of this project's sources means what its whole text does", () => {
  const { files, problems } = compareCuts(api, OWN_SOURCES);
  expect(problems).toEqual([]);
  expect(files).toBeGreaterThan(200);
});

test("a cut that drops every body is noticed", () => {
  const spy = vi.spyOn(stubs, "stubFor").mockReturnValue("{}");
  onTestFinished(() => spy.mockRestore());
  expect(compareCuts(api, OWN_SOURCES).problems.join()).toContain("the declarations of");
});
