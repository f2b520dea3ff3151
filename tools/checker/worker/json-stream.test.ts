import { Readable } from "node:stream";
import fc from "fast-check";
import { expect, test } from "vitest";
import { readJsonObjects } from "./json-stream.ts";

test("objects come out whole, wherever the stream is cut", async () => {
  const text = fc.string({ unit: fc.constantFrom("{", "}", '"', "\\", "\n", "a") });
  const objects = fc.array(fc.record({ arguments: fc.array(text), inputs: fc.array(fc.record({ path: text })) }));
  const property = fc.asyncProperty(
    objects,
    fc.integer({ min: 1, max: 9 }),
    fc.constantFrom(0, 2),
    async (sent, size, indent) => {
      const stream = sent.map((object) => JSON.stringify(object, undefined, indent)).join("");
      const received = [];
      for await (const object of readJsonObjects(Readable.from(stream.match(new RegExp(`[^]{1,${size}}`, "g")) ?? [])))
        received.push(object);
      expect(received).toEqual(sent);
    },
  );
  await fc.assert(property, { seed: 1 });
});
