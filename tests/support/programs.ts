/** Other programs, run as a user or a host would run them. */

import assert from "node:assert/strict";
import { cpSync, existsSync } from "node:fs";
import { join } from "node:path";
import { CHECKOUT, writeSite } from "./sites.ts";

function command([program, ...args], { cwd, env = {} }) {
  // The variables that `deno task` set for the tests are not a user's.
  const inherited = Object.entries(Deno.env.toObject())
    .filter(([name]) => !/^(INIT_CWD|npm_(?!config_(registry|cache)))/.test(name));
  return new Deno.Command(program, {
    args,
    cwd,
    clearEnv: true,
    env: { ...Object.fromEntries(inherited), NO_COLOR: "1", ...env },
    stdout: "piped",
    stderr: "piped",
  });
}

/** Runs a program, which must succeed, and gives what it printed. */
export async function run(line, options) {
  const { success, stdout, stderr } = await command(line, options).output();
  const [out, error] = [stdout, stderr].map((bytes) => new TextDecoder().decode(bytes));
  assert.ok(success, `${line.join(" ")} failed:\n${out}${error}`);
  return out;
}

/** Starts a program, with its output piped. */
export function start(line, options) {
  return command(line, options).spawn();
}

/** A new folder with the checkout's files as they now are, and nothing installed. */
export async function freshCheckout() {
  const folder = writeSite({});
  const listed = await run(["git", "ls-files", "-zco", "--exclude-standard"], { cwd: CHECKOUT });
  for (const path of listed.split("\0")) {
    if (path && existsSync(join(CHECKOUT, path))) cpSync(join(CHECKOUT, path), join(folder, path));
  }
  return folder;
}
