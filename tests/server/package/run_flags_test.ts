import assert from "node:assert/strict";
import { readPackageJson } from "../../../server/package/package_files.ts";
import { runFlags } from "../../../server/package/run_flags.ts";

Deno.test("the checkout's tasks start Deno as the npm command and a starter do", () => {
  const { tasks } = readPackageJson("deno.json");
  for (const name of ["dev", "export", "check", "build", "serve", "init"]) {
    assert.equal(tasks[name].command, `deno run ${runFlags(name).join(" ")} main.ts ${name}`);
  }
  assert.ok(tasks.install.command.includes(` ${runFlags("export").join(" ")} `));
});
