/** The entry point of the program: Slinkit as one script. A part runs only when it is asked for. */

import * as render from "../../render/mod.ts";
import * as server from "../mod.ts";

// For running.js.
Object.assign(globalThis, { [Symbol.for("slinkit.library")]: { ...render, ...server } });

/** By the path of its source, what needs most of Slinkit's modules. */
export const parts = {
  "./server/cli/serve_command.ts": () => import("./serve_command.ts"),
  "./server/cli/export_command.ts": () => import("./export_command.ts"),
  "./server/cli/build_command.ts": () => import("./build_command.ts"),
  "./server/cli/check_command.ts": () => import("./check_command.ts"),
  "./server/dev/site_host.ts": () => import("../dev/site_host.ts"),
};
