import { readFileSync } from "node:fs";
import { join } from "node:path";
import { crc32 } from "node:zlib";
import fc from "fast-check";
import { expect, test } from "vitest";
import { crcOfWhole } from "../../pipeline/publish/crc.js";
import { succeed } from "../support/cli.js";
import { SEEDED } from "../support/tables.js";

const checked = (piece) => ({ crc: crc32(piece), bytes: piece.length });

test("the CRCs of pieces give zlib's CRC of the whole", () => {
  const piece = fc.tuple(fc.string({ minLength: 1 }), fc.nat(70_000)).map(([text, size]) => Buffer.alloc(size, text));
  fc.assert(
    fc.property(fc.array(piece, { maxLength: 4 }), (pieces) => {
      expect(crcOfWhole(pieces.map(checked))).toBe(crc32(Buffer.concat(pieces)));
    }),
    SEEDED,
  );
});

test("a zip records the CRC and the size of a CSV that was written in several parts", async () => {
  const { cwd } = await succeed("build --table carlisle --rates 1:40 --measures annuity-joint --format csv --jobs 2");
  const [zip, csv] = ["carlisle-csv.zip", "csv/annuity-joint.csv"].map((path) =>
    readFileSync(join(cwd, "output/carlisle", path)),
  );
  // The name follows the 46 fixed bytes of its entry in the central directory.
  const entry = zip.lastIndexOf("annuity-joint.csv") - 46;
  expect({ crc: zip.readUInt32LE(entry + 16), bytes: zip.readUInt32LE(entry + 24) }).toEqual(checked(csv));
});
