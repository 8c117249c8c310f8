import assert from "node:assert/strict";
import { Buffer, isUtf8 } from "node:buffer";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { exportSite } from "../../mod.ts";
import { listFiles } from "../../render/base/list_files.ts";
import { formatError } from "../../render/base/site_error.ts";
import { encodePath, servedAt } from "../../render/base/url_path.ts";
import { slinkit, startSlinkit } from "../support/cli.ts";
import { seeded } from "../support/random.ts";
import { openSite } from "../support/sites.ts";
import { copyFixture, listFixtures } from "./fixtures.ts";

const AT_ONCE = 50;

/** Text where the bytes are text, so that a difference is readable. No byte is lost either way. */
function readable(bytes) {
  return bytes.toString(isUtf8(bytes) ? "utf8" : "base64");
}

function readOutput(folder) {
  return new Map(
    listFiles(folder).sort().map((
      path,
    ) => [path, readable(readFileSync(join(folder, path)))]),
  );
}

async function exportFixture(fixture) {
  const root = copyFixture(fixture);
  if (fixture.cli) {
    const { code, stderr } = await slinkit(["export", ...fixture.args], {
      cwd: root,
    });
    assert.equal(code, 0, stderr);
  } else {
    try {
      await exportSite((await openSite(root, { mode: "export" })).site);
    } catch (error) {
      assert.fail(
        (error.errors ?? [error]).map((it) => formatError(it, root)).join("\n"),
      );
    }
  }
  return readOutput(join(root, "_site"));
}

/** A server that has rendered nothing yet. `get` takes a URL path below the site's prefix. */
async function newServer(fixture, root) {
  if (!fixture.cli) {
    const { app, site } = await openSite(root);
    return {
      get: (url) => app.request(site.registry.pathPrefix + url),
      stop() {},
    };
  }
  const server = await startSlinkit(["serve", ...fixture.args], { cwd: root });
  const prefix = /http:\/\/localhost:\d+(\/\S*)/.exec(server.output())[1];
  return {
    get: (url) => fetch(server.origin + prefix + url),
    stop: () => server.stop(),
  };
}

function shuffled(items, seed) {
  const random = seeded(seed);
  const rest = [...items];
  return items.map(() => rest.splice(random.int(rest.length), 1)[0]);
}

for (const fixture of listFixtures()) {
  const { name, expected: folder } = fixture;

  Deno.test(`fixture ${name}: exports what Eleventy does`, async () => {
    assert.ok(existsSync(folder), `Run: deno task oracle ${name}`);
    const [actual, expected] = [
      await exportFixture(fixture),
      readOutput(folder),
    ];
    assert.deepEqual([...actual.keys()], [...expected.keys()]);
    const differing = [...expected.keys()].filter((it) => actual.get(it) !== expected.get(it));
    const pick = (files) => Object.fromEntries(differing.map((path) => [path, files.get(path)]));
    assert.deepEqual(pick(actual), pick(expected));
  });

  Deno.test(`fixture ${name}: serves the same alone, in any order and all at once`, async () => {
    const root = copyFixture(fixture);
    const expected = readOutput(folder);
    const paths = [...expected.keys()]
      .filter((path) => !fixture.exportOnly.some((prefix) => path.startsWith(prefix)));

    /** Asks a new server for each batch of paths in turn, and for a batch's paths all at once. */
    async function ask(batches) {
      const server = await newServer(fixture, root);
      const check = async (path) => {
        const response = await server.get(encodePath(servedAt(path)));
        const body = readable(Buffer.from(await response.arrayBuffer()));
        assert.deepEqual({ path, body }, { path, body: expected.get(path) });
      };
      try {
        for (const batch of batches) await Promise.all(batch.map(check));
      } finally {
        await server.stop();
      }
    }

    for (const path of paths) await ask([[path]]);
    await ask(shuffled(paths, 1).map((path) => [path]));
    const crowd = Array.from(
      { length: Math.max(AT_ONCE, paths.length) },
      (_, index) => paths[index % paths.length],
    );
    await ask([shuffled(crowd, 2)]);
  });
}
