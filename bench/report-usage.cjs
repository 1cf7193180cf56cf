if (require("node:worker_threads").isMainThread) {
  process.on("exit", () => {
    const { maxRSS, userCPUTime, systemCPUTime } = process.resourceUsage();
    console.error(`peak memory ${maxRSS}, processor time ${userCPUTime + systemCPUTime}`);
  });
}
