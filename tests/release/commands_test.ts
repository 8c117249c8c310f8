/** The commands and flags of release 1468c05. */

import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { slinkit, startSlinkit } from "../support/cli.ts";
import { start } from "../support/programs.ts";
import { CHECKOUT, readTree, writeSite } from "../support/sites.ts";

const SITE_COMMANDS = ["dev", "serve", "export", "build", "check"];

const FLAGS = [
  "--input=pages",
  "--config=other.mjs",
  "--formats=md",
  "--pathprefix=/docs/",
  "--output=public",
  "--quiet",
];

/** A site that breaks without any of the first three flags, and whose page prints the others. */
const FLAGGED_SITE = {
  "outside.md": "---\n: [\n---",
  "pages/index.md": "{% report %}",
  "pages/other.njk": "---\npermalink: /\n---\n{% broken %}",
  "other.mjs": `export default (config) => {
    config.addShortcode("report", () => {
      console.log(config.pathPrefix, config.directories.output, config.quietMode);
      return "Reported";
    });
  };`,
};
const REPORT = "/docs/ ./public/ true\n";

async function textAt(url) {
  const response = await fetch(url);
  const text = await response.text();
  assert.equal(response.status, 200, text);
  return text;
}

for (const command of ["export", "build", "check"]) {
  Deno.test(`${command} obeys ${FLAGS.join(" ")}`, async () => {
    const cwd = writeSite(FLAGGED_SITE);
    const result = await slinkit([command, ...FLAGS], { cwd });
    assert.deepEqual(result, { code: 0, stdout: REPORT, stderr: "" });
    assert.equal(existsSync(join(cwd, "public/index.html")), command === "export");
  });
}

for (const command of ["dev", "serve"]) {
  Deno.test(`${command} obeys ${FLAGS.join(" ")}`, async () => {
    await using server = await startSlinkit([command, ...FLAGS], { cwd: writeSite(FLAGGED_SITE) });
    assert.match(await textAt(`${server.origin}/docs/`), /Reported/);
    await server.stop();
    assert.ok(server.output().includes(REPORT), server.output());
  });

  Deno.test(`${command} listens at --host and --port`, async () => {
    // With this address taken, a server that fell back on its default host could not start.
    using taken = Deno.listen({ hostname: "127.0.0.1", port: 0 });
    const { port } = taken.addr;
    const [host, inUrl] = Deno.build.os === "linux" ? ["127.0.0.2", "127.0.0.2"] : ["::1", "[::1]"];
    const main = [Deno.execPath(), "run", "-A", join(CHECKOUT, "main.ts")];
    const cwd = writeSite({ "index.md": "Home" });
    await using child = start([...main, command, "--host", host, "--port", `${port}`], { cwd });
    let said = "";
    for await (
      const text of child.stdout.pipeThrough(new TextDecoderStream())
    ) {
      said += text;
      if (said.includes("http://")) {
        assert.ok(said.includes(`:${port}/`), said);
        assert.match(await textAt(`http://${inUrl}:${port}/`), /Home/);
        return await child.stderr.cancel();
      }
    }
    assert.fail(await new Response(child.stderr).text());
  });
}

Deno.test("export writes the site to _site", async () => {
  const root = writeSite({ "index.md": "Home" });
  assert.match((await slinkit(["export", root])).stdout, /^Exported 1 page/);
  assert.equal(readTree(join(root, "_site"))["index.html"], "<p>Home</p>\n");
});

Deno.test("build stores what serve starts from", async () => {
  const root = writeSite({ "index.pug": "p Home" });
  assert.match((await slinkit(["build", root])).stdout, /^Built /);
  assert.match(readTree(join(root, ".slinkit"))["build.json"], /index\.pug/);
});

Deno.test("check fails on a broken link", async () => {
  const { code, stderr } = await slinkit(["check", writeSite({ "index.md": "[Gone](/gone/)" })]);
  assert.equal(code, 1);
  assert.match(stderr, /Broken link \/gone\//);
});

Deno.test("dev shows drafts, and no command means serve, which hides them", async () => {
  const cwd = writeSite({ "index.md": "Home", "soon.md": "---\ndraft: true\n---\nSoon" });
  await using dev = await startSlinkit(["dev"], { cwd });
  assert.match(await textAt(`${dev.origin}/soon/`), /Soon/);
  await using bare = await startSlinkit([], { cwd });
  assert.match(await textAt(bare.origin), /Home/);
  await assert.rejects(textAt(`${bare.origin}/soon/`), { actual: 404 });
});

Deno.test("init writes a starter site, and takes --trace", async () => {
  const cwd = writeSite({});
  assert.equal((await slinkit(["init", "new"], { cwd })).code, 0);
  assert.ok(existsSync(join(cwd, "new/slinkit.config.ts")));
  const { code, stderr } = await slinkit(["init", "new", "--trace"], { cwd });
  assert.equal(code, 1);
  assert.match(stderr, /Nothing was written[^]*\n +at /);
});

for (const command of SITE_COMMANDS) {
  Deno.test(`${command} prints an error's stack with --trace, and only then`, async () => {
    const args = [command, join(writeSite({}), "missing")];
    const [plain, traced] = await Promise.all([slinkit(args), slinkit([...args, "--trace"])]);
    assert.deepEqual([plain.code, traced.code], [1, 1]);
    assert.doesNotMatch(plain.stderr, /\n +at /);
    assert.match(traced.stderr, /There is no site folder[^]*\n +at /);
  });
}

for (const word of ["help", "--help", "-h"]) {
  Deno.test(`${word} lists the commands`, async () => {
    const { code, stdout } = await slinkit([word]);
    assert.equal(code, 0);
    for (const name of ["init", ...SITE_COMMANDS]) {
      assert.match(stdout, RegExp(`^ +${name} `, "m"));
    }
  });
}

for (const flag of ["--version", "-v"]) {
  Deno.test(`${flag} prints the version`, async () => {
    assert.match((await slinkit([flag])).stdout, /^slinkit \d+\.\d+\.\d+/);
  });
}
