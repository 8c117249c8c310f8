import { fileURLToPath } from "node:url";

/** The command line that runs the tests' own playwright-core, and needs no Node. */
export function playwrightCommand(...args) {
  const program = fileURLToPath(new URL("../node_modules/playwright-core/cli.js", import.meta.url));
  return [Deno.execPath(), "run", "-A", program, ...args];
}
