import fc from "fast-check";
import { expect, test } from "vitest";
import { ContentStream } from "../../pipeline/render/pdf/draw/content-stream.js";
import { fontFor } from "../../pipeline/render/pdf/type/fonts.js";
import { TEMPLATES } from "../../templates/index.js";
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

test("a number of any size is written as JavaScript would write it", () => {
  fc.assert(
    fc.property(fc.integer(), fc.nat(9), (number, shift) => {
      const whole = Math.trunc(number / 10 ** shift) + 0;
      expect(
        String(
          new ContentStream()
            .integer(whole)
            .ascii(",")
            .decimal(whole / 100)
            .take(),
        ),
      ).toBe(`${whole},${whole / 100}`);
    }),
    SEEDED,
  );
});

test.each([...TEMPLATES])(
  "the digits of the %s template's rows are of one width, as the row writer takes them to be",
  (_, { styles }) => {
    for (const style of [styles.figures, styles.ages])
      expect(new Set([..."0123456789"].map((digit) => fontFor(style).width(digit.charCodeAt(0)))).size).toBe(1);
  },
);
