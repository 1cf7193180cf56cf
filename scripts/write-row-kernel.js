// Assembles the inner loops of a grid as WebAssembly, two numbers to an instruction. pipeline/compute/row-kernel.ts says
// what they do, and has them in plain code. After a change, run node scripts/write-row-kernel.js.
import { writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import openWabt from "wabt";

const PAIRS_AT_A_TIME = 4;
const BYTES_IN_A_NUMBER = 8;

const get = (name) => `(local.get $${name})`;
const operation = (name) => (left, right) => `(f64x2.${name} ${left} ${right})`;
const [add, multiply, divide, larger] = ["add", "mul", "div", "pmax"].map(operation);
const ZEROS = "(v128.const f64x2 0 0)";

/** Capitals are numbers, and the rest positions. `result` is given each as a pair, and `first` from the first row. */
const LOOPS = {
  stepRow: {
    parameters: "A B C r",
    result: ({ A, B, C, first, r }) => add(add(A, multiply(B, first)), multiply(multiply(C, first), r)),
  },
  addRow: {
    parameters: "A C",
    result: ({ A, C, first, to }) => larger(add(add(A, first), multiply(C, to)), ZEROS),
  },
  fillRow: {
    parameters: "B p C r",
    result: ({ B, p, C, first, r }) => add(multiply(B, p), multiply(multiply(C, first), r)),
    givesSigns: true,
  },
  divideRow: { parameters: "by", result: ({ to, by }) => divide(to, by) },
};

function functionOf(name, { parameters, result, givesSigns }) {
  const names = parameters.split(" ");
  const numbers = names.filter((one) => /[A-Z]/.test(one));
  const positions = ["to", ...names.filter((one) => !numbers.includes(one)), "first"];
  const step = (offset, isPair) => {
    const load = (one) => `(v128.${isPair ? "load" : "load64_splat"} offset=${offset} ${get(one)})`;
    const operands = [...numbers.map((one) => [one, get(`${one}s`)]), ...positions.map((one) => [one, load(one)])];
    return `(local.set $firsts ${load("first")})
      (local.set $pair ${result({ ...Object.fromEntries(operands), first: get("firsts") })})
      (v128.${isPair ? `store offset=${offset}` : "store64_lane 0"} ${get("to")} ${get("pair")})
      ${givesSigns ? `(local.set $signs (v128.or ${get("signs")} ${get("pair")}))` : ""}`;
  };
  const raise = (one, by) => `(local.set $${one} (i32.add ${get(one)} (i32.const ${by})))`;
  const whileLeft = (count, steps) => `(if (i32.ge_s ${get("count")} (i32.const ${count})) (then (loop $again
      ${steps.join("\n")}
      ${positions.map((one) => raise(one, count * BYTES_IN_A_NUMBER)).join(" ")} ${raise("count", -count)}
      (br_if $again (i32.ge_s ${get("count")} (i32.const ${count}))))))`;
  const pairs = Array.from({ length: PAIRS_AT_A_TIME }, (_, pair) => step(2 * pair * BYTES_IN_A_NUMBER, true));
  return `(func (export "${name}") (param $to i32) (param $count i32)
    ${names.map((one) => `(param $${one} ${numbers.includes(one) ? "f64" : "i32"})`).join(" ")}
    ${givesSigns ? "(result i32)" : ""}
    (local $first i32) (local $firsts v128) (local $pair v128) (local $signs v128)
    ${numbers.map((one) => `(local $${one}s v128)`).join(" ")}
    ${numbers.map((one) => `(local.set $${one}s (f64x2.splat ${get(one)}))`).join(" ")}
    ${positions.map((one) => `(local.set $${one} (i32.mul ${get(one)} (i32.const ${BYTES_IN_A_NUMBER})))`).join(" ")}
    ${whileLeft(2 * PAIRS_AT_A_TIME, pairs)}
    ${whileLeft(1, [step(0, false)])}
    ${givesSigns ? `(i64x2.bitmask ${get("signs")})` : ""})`;
}

export async function assembleRowKernel() {
  const functions = Object.entries(LOOPS).map(([name, loop]) => functionOf(name, loop));
  const text = `(module (import "workspace" "memory" (memory 1)) ${functions.join("\n")})`;
  const assembly = (await openWabt()).parseWat("row-kernel", text, { simd: true });
  assembly.validate();
  return { base64: Buffer.from(assembly.toBinary({}).buffer).toString("base64") };
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const path = new URL("../pipeline/compute/row-kernel.json", import.meta.url);
  writeFileSync(path, `${JSON.stringify(await assembleRowKernel(), null, 2)}\n`);
}
