// Runs before each test file. What a test writes lasts for that test, and what `beforeAll` writes, for the file.
import { afterAll, beforeEach } from "vitest";
import { sharedWorkspace } from "./scratch.ts";

const { journal } = sharedWorkspace();
afterAll(journal.checkpoint());
beforeEach(() => journal.checkpoint());
