import { defineConfig } from "vitest/config";

// The limits only catch a hang: no test asserts a speed.
export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    maxWorkers: "100%",
    // Files share a process, and so its compiled code. That saves a third of the time.
    isolate: false,
    globalSetup: "test/support/scratch.ts",
    chaiConfig: { truncateThreshold: 400 },
    testTimeout: 180_000,
    hookTimeout: 180_000,
  },
});
