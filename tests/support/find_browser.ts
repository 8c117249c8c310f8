import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

/** The path of the first of these programs that is on the `PATH` of `env`. */
export function findProgram(names, env) {
  const folders = (env.PATH ?? "").split(delimiter).filter(Boolean);
  return names.flatMap((name) => folders.map((it) => join(it, name))).find((it) => existsSync(it));
}

/** The path of a browser: the one that its variable names, or else one that is installed. */
export function findBrowser({ variable, programs, places }, env) {
  return env[variable] || findProgram(programs, env) ||
    places.find((it) => existsSync(it));
}
