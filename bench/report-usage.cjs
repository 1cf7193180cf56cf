const { existsSync, readFileSync } = require("node:fs");

const STATUS = "/proc/self/status";

if (require("node:worker_threads").isMainThread) {
  process.on("exit", () => {
    const { maxRSS, userCPUTime, systemCPUTime } = process.resourceUsage();
    // On Linux, maxRSS starts from the size of the process that started this one.
    const peak = existsSync(STATUS) ? /VmHWM:\s*(\d+)/.exec(readFileSync(STATUS, "utf8"))[1] : maxRSS;
    console.error(`peak memory ${peak}, processor time ${userCPUTime + systemCPUTime}`);
  });
}
