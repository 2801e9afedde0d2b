import react from "@vitejs/plugin-react";
import { defineConfig } from "vitest/config";

export default defineConfig({
  plugins: [react()],
  resolve: { tsconfigPaths: true },
  build: {
    // The browsers of March 2022. The browser tests read this line.
    target: ["chrome99", "safari15.4", "ios15.4"],
    outDir: "../backend/coreband/static",
    emptyOutDir: true,
    // Small fonts stay files: a browser then fetches only the alphabets that a page uses.
    assetsInlineLimit: 0,
  },
  // The phone's page is built apart, so that it shares no chunk with code that it never runs.
  builder: {},
  environments: {
    client: {},
    phone: {
      consumer: "client",
      build: { emptyOutDir: false, rolldownOptions: { input: "join.html" } },
    },
  },
  test: { css: { include: /tokens/ }, pool: "threads", maxWorkers: "100%" },
  server: { proxy: { "/api": "http://127.0.0.1:8000" } },
});
