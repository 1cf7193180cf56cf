import { defineConfig } from "vitest/config";

// The limits only catch a hang: no test asserts a speed.
export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    maxWorkers: "100%",
    chaiConfig: { truncateThreshold: 400 },
    testTimeout: 180_000,
    hookTimeout: 180_000,
  },
});
