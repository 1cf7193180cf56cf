import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { crc32 } from "node:zlib";
import { expect, test } from "vitest";
import { writeDigested } from "../../pipeline/publish/files.js";
import { deflatePiece, writeZip } from "../../pipeline/publish/zip.js";
import { isInstalled } from "../support/cli.js";
import { fileWith, folderWith, readText } from "../support/files.js";

const checked = (piece) => ({ crc: crc32(piece), bytes: piece.length });

const PARTS = ["rate,value\n", "4,1.5\n", "5,1.25\n"].map((text) => Buffer.from(text));

async function zipOf(name, date) {
  const entry = { name, deflated: PARTS.map((part) => fileWith(deflatePiece(part))), ...checked(Buffer.concat(PARTS)) };
  const path = join(folderWith(), "tables.zip");
  await writeDigested(path, (write) => writeZip([entry], date, write));
  return path;
}

test.each([
  [undefined, [1980, 1, 1]],
  [new Date("2023-11-14T23:59Z"), [2023, 11, 14]],
  [new Date("1980-06-02T00:00Z"), [1980, 6, 2]],
  [new Date("2099-06-02T00:00Z"), [2099, 6, 2]],
  [new Date("2100-06-01T00:00Z"), [1980, 1, 1]],
])("a zip dated %s records its host, day, CRC and size", async (date, day) => {
  const zip = readFileSync(await zipOf("one.csv", date));
  // The name follows the 46 fixed bytes of its entry in the central directory.
  const entry = zip.subarray(zip.lastIndexOf("one.csv") - 46);
  const packed = entry.readUInt16LE(14);
  expect([1980 + (packed >> 9), (packed >> 5) & 15, packed & 31]).toEqual(day);
  expect({ crc: entry.readUInt32LE(16), bytes: entry.readUInt32LE(24) }).toEqual(checked(Buffer.concat(PARTS)));
  expect(entry[5], "the number for Unix").toBe(3);
});

test.runIf(isInstalled("unzip"))("unzip gives back a readable file under its accented name", async () => {
  const [cwd, name] = [folderWith(), "süßmilch-décès.csv"];
  execFileSync("unzip", ["-q", await zipOf(name)], { cwd, env: { ...process.env, LC_ALL: "C.UTF-8" } });
  expect(readdirSync(cwd).map((found) => found.normalize())).toEqual([name]);
  expect([readText(cwd, name), statSync(join(cwd, name)).mode & 0o700]).toEqual([PARTS.join(""), 0o600]);
});
