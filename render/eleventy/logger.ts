import type { Registry } from "../registry/registry.ts";
import type { Data } from "../base/data.ts";

/** How plugins print. Only warnings, errors and forced messages get through `--quiet`. */
export interface Logger {
  log(message: string): void;
  info(message: string): void;
  forceLog(message: string): void;
  warn(message: string): void;
  error(message: string): void;
  message(message: string, type?: string, color?: string, force?: boolean, prefix?: string): void;
  logWithOptions(options: Data): void;
}

/** A logger that follows a site's quiet mode. */
export function createLogger(registry: Registry): Logger {
  function print({ message, type, force, prefix }: Data): void {
    const text = prefix ? `${prefix} ${message}` : message;
    if (type === "warn" || type === "error") console.error(text);
    else if (force || !registry.quiet) console.log(text);
  }
  return {
    log: (message) => print({ message }),
    info: (message) => print({ message }),
    forceLog: (message) => print({ message, force: true }),
    warn: (message) => print({ message, type: "warn" }),
    error: (message) => print({ message, type: "error" }),
    message: (message, type, _color, force, prefix) => print({ message, type, force, prefix }),
    logWithOptions: print,
  };
}
