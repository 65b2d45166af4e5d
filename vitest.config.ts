import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: { include: ['{src,examples,test}/**/*.test.{ts,tsx}'], testTimeout: 120_000, hookTimeout: 300_000 },
});
