/** The command line: parse it, run one command, and set the exit code. */

import { existsSync } from "node:fs";
import process from "node:process";
import { type Command, parseCommand } from "./server/cli/parse_command.ts";
import { report } from "./server/cli/report.ts";

/** Each command is imported only when it is run, so that none pays for another's libraries. */
const COMMANDS: Record<Command["name"], () => Promise<{ run(command: Command): unknown }>> = {
  dev: () => import("./server/cli/dev_command.ts"),
  check: () => import("./server/cli/check_command.ts"),
  serve: () => import("./server/cli/serve_command.ts"),
  build: () => import("./server/cli/build_command.ts"),
  init: () => import("./server/cli/init_command.ts"),
  help: () => import("./server/cli/help_command.ts"),
  version: () => import("./server/cli/version_command.ts"),
  export: () => import("./server/cli/export_command.ts"),
};

// Our own tasks run in the checkout, and `deno task` notes in INIT_CWD where they were typed.
const cwd = Deno.cwd() === import.meta.dirname && Deno.env.get("INIT_CWD") || Deno.cwd();

try {
  const command = parseCommand(Deno.args, cwd);
  if (["dev", "serve", "export", "build", "check"].includes(command.name)) {
    Deno.chdir(command.root);
    if (existsSync(".env")) process.loadEnvFile(".env");
  }
  const ending = await (await COMMANDS[command.name]()).run(command);
  // The site's own code may have left a timer or a connection open.
  if (ending !== "drain") Deno.exit();
} catch (error) {
  report(error, { cwd, trace: Deno.args.includes("--trace") });
  Deno.exit(1);
}
