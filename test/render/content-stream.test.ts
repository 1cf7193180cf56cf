import fc from "fast-check";
import { expect, test } from "vitest";
import { ContentStream } from "../../pipeline/render/pdf/draw/content-stream.js";
import { SEEDED } from "../support/tables.js";

test("a position is written to a hundredth, with no trailing zeros", () => {
  fc.assert(
    fc.property(fc.integer({ min: -200_000, max: 200_000 }), (hundredths) => {
      expect(String(new ContentStream().number(hundredths / 100).take())).toBe(`${hundredths / 100} `);
    }),
    SEEDED,
  );
});

test("a page keeps what it holds as it grows, and starts empty after it is taken", () => {
  const [stream, line] = [new ContentStream(), "0 0 m 9 9 l S\n"];
  for (let count = 0; count < 5000; count++) stream.ascii(line).raw(Buffer.from(line));
  expect(String(stream.take())).toBe(line.repeat(10_000));
  expect(String(stream.ascii("Q").take())).toBe("Q");
});
