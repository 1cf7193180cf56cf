// Made-up inputs as large as the largest real ones.
import { writeFileSync } from "node:fs";
import { formatFixed, grid, loadMortality, makehamTable } from "../dist/index.js";

/** In the shape of the IRS's Table R(2): 610,500 figures. One in every `spacing` is too high. */
export async function writeLargeOriginal(path, spacing = Infinity) {
  const table = await loadMortality("irs-2010cm");
  const lines = ["measure,rate,x,y,printed"];
  for (let step = 1; step <= 100; step++) {
    const { values } = grid("irs-remainder-last-survivor", { table, rate: step / 5 });
    for (let x = 0; x < 110; x++)
      for (let y = 0; y <= x; y++) {
        const printed = formatFixed(values[110 * x + y] + (lines.length % spacing === 0 ? 0.003 : 0), 5);
        lines.push(`irs-remainder-last-survivor,${step / 5},${x},${y},${printed}`);
      }
  }
  writeFileSync(path, `${lines.join("\n")}\n`);
}

/** In the shape of the Human Mortality Database's files, with years enough for 31 MB. */
export function writeStackedYears(path) {
  const line = (cells) => `${cells.map((cell) => String(cell).padStart(11)).join("")}\n`;
  let text = line(["Year", "Age", "mx", "qx", "lx", "dx"]);
  for (let year = 1; text.length < 31e6; year++) {
    const { living } = makehamTable({ a: 0.0005, b: 2e-5 + year * 1e-9, c: 1.1 }, 0, 110);
    for (const [age, alive] of living.entries()) {
      const rate = 1 - (living[age + 1] ?? 0) / alive;
      const rates = [rate / (1 - rate / 2), rate].map((one) => one.toFixed(5));
      text += line([year, age === 110 ? "110+" : age, ...rates, alive.toFixed(0), (alive * rate).toFixed(0)]);
    }
  }
  writeFileSync(path, text);
}
