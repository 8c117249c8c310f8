import { run } from "../support/programs.ts";
import { CHECKOUT, writeSite } from "../support/sites.ts";

/** Returns a new folder with the source of an earlier release. */
export async function sourceOf(commit) {
  const folder = writeSite({});
  await run(["sh", "-c", `git archive ${commit} | tar -x -C "${folder}"`], { cwd: CHECKOUT });
  return folder;
}
