import assert from "node:assert/strict";
import { run } from "../../support/programs.ts";
import { CHECKOUT } from "../../support/sites.ts";

Deno.test("V8 still has its fast form of String.prototype after the html tag loads", async () => {
  const code = `await import("./render/engines/untrusted/html_tag.ts");
    console.log(eval("%HasFastProperties(String.prototype)"));`;
  const line = [Deno.execPath(), "eval", "--v8-flags=--allow-natives-syntax", code];
  assert.match(await run(line, { cwd: CHECKOUT }), /true/);
});
