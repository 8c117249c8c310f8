/** The command line: parse it, run one command, and set the exit code. */

import { statOf } from "./render/base/disk.ts";
import type { Ending } from "./server/cli/ending.ts";
import { type Command, parseCommand } from "./server/cli/parse_command.ts";
import { importPart } from "./server/program/import_part.ts";

/** Paths and not `import()` calls, for which Deno would load every command's modules at start. */
const COMMANDS: Record<Command["name"], string> = {
  dev: "./server/cli/dev_command.ts",
  serve: "./server/cli/serve_command.ts",
  export: "./server/cli/export_command.ts",
  build: "./server/cli/build_command.ts",
  check: "./server/cli/check_command.ts",
  init: "./server/cli/init_command.ts",
  help: "./server/cli/help_command.ts",
  version: "./server/cli/version_command.ts",
};

// Our own tasks run in the checkout, and `deno task` notes in INIT_CWD where they were typed.
const cwd = Deno.cwd() === import.meta.dirname && Deno.env.get("INIT_CWD") || Deno.cwd();

try {
  const command = parseCommand(Deno.args, cwd);
  if (["dev", "serve", "export", "build", "check"].includes(command.name)) {
    Deno.chdir(command.root);
    if (statOf(".env")?.isFile) (await import("node:process")).default.loadEnvFile(".env");
  }
  const { name, trace } = command;
  // Dev's own thread needs few modules. It is its worker that runs the program.
  const { run } = name === "dev"
    ? await import(COMMANDS.dev)
    : await importPart(COMMANDS[name], { command: name, trace });
  const ending: Ending | undefined = await run(command);
  // The site's own code may have left a timer or a connection open.
  if (ending !== "drain") Deno.exit();
} catch (error) {
  const { report } = await import("./server/report/report.ts");
  report(error, { cwd, trace: Deno.args.includes("--trace") });
  Deno.exit(1);
}
