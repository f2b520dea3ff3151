import { expect, test } from "vitest";
import { parseOptions } from "./options.ts";

test("only a full run replaces the published chart", () => {
  expect(parseOptions([])?.chart).toMatch(/docs\/benchmark\.svg$/);
  expect(parseOptions(["--quick"])?.chart).toBeUndefined();
});

test("an option wins over --quick", () => {
  expect(parseOptions(["--runs=2", "--quick"])).toMatchObject({ runs: 2, targets: 16 });
});

test("a wrong value is named, with the choices", () => {
  expect(() => parseOptions(["--measures=fast"])).toThrow('--measures has no "fast". Choose from layered,');
  expect(() => parseOptions(["--runs=0"])).toThrow("--runs=0 is not a positive whole number.");
});
