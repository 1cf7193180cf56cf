import { loadMortality } from "../../pipeline/index.js";
import { folderWith } from "./files.js";

/** The chance of dying within `years` of `age`, for a life now aged `now`. */
export function rateAt({ firstAge, living, byAgeNow }, age, { years = 1, now = age } = {}) {
  const own = byAgeNow ? byAgeNow.living[now - firstAge].subarray(age - now) : living.subarray(age - firstAge);
  return 1 - (own[years] ?? 0) / own[0];
}

export const loadText = (content, selectors = "", name = "t.csv") =>
  loadMortality(`${name}${selectors}`, { folder: folderWith({ [name]: content }) });

/** The names that a refusal offers for pasting. */
export async function offersOf(loading) {
  const message = await loading.then(
    () => "",
    (error) => error.message,
  );
  return Array.from(message.matchAll(/"([^"\n]+#[^"\n]+)"/g), ([, name]) => name);
}

/** A whole life table from birth to 110, in which q(65) is 0.01 times `level`. */
export function madeUpRows(level = 1) {
  const rows = [];
  for (let [x, l] = [0, 100_000]; x <= 110; l -= rows[x++].d) {
    const q = x === 110 ? 1 : level * (x === 0 ? 0.004 : 0.0002 + 0.0098 * 1.1 ** (x - 65));
    rows.push({ x, q, l, p: 1 - q, d: l * q, L: l - (l * q) / 2, m: q / (1 - q / 2) });
  }
  return rows.map((row) => {
    const T = rows.slice(row.x).reduce((total, { L }) => total + L, 0);
    return { ...row, T, e: T / row.l };
  });
}

export const csv = (heads, rows, line) => [...[heads].flat(), ...rows.flatMap(line)].join("\n");
