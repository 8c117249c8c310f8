import assert from "node:assert/strict";
import { shortenExports } from "../../../render/assets/bundle_shell.ts";

const load = (code) => import(`data:text/javascript,${shortenExports(code)}`);

Deno.test("a variable with a private name keeps its public export", async () => {
  const module = await load("let go=1,$a=2;export{go as prefetch,$a as navigate}");
  assert.deepEqual({ ...module }, { prefetch: 1, navigate: 2 });
});

Deno.test("a private export gets one short name, whatever its variable is called", async () => {
  const renamed = await load("let a=1;export{a as leave}");
  const bare = await load("let leave=1;export{leave}");
  assert.match(Object.keys(renamed).join(), /^\w$/);
  assert.deepEqual({ ...bare }, { ...renamed });
});
