/** Benchmarks of the production server. */

import assert from "node:assert/strict";
import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { run } from "../support/programs.ts";
import { seeded } from "../support/random.ts";
import { CHECKOUT, writeSite } from "../support/sites.ts";
import { PLAIN } from "./plain_site.ts";
import { PRODUCT_SITE } from "./product_site.ts";
import { bareHono, clean, isInstalled, startServer, TOOLS } from "./tools.ts";

async function saveBody(url) {
  return join(writeSite({ body: await (await fetch(url)).bytes() }), "body");
}

async function requestsPerSecond(url) {
  const report = await run(["wrk", "-t1", "-c32", "-d1s", url], {});
  assert.doesNotMatch(report, /Non-2xx/);
  return Number(/Requests\/sec:\s*([\d.]+)/.exec(report)[1]);
}

export async function throughput(runs) {
  if (!isInstalled("wrk")) return [["Requests a second: not measured, wrk is not installed", {}]];
  await using server = startServer(TOOLS.slinkit.serve, writeSite(PLAIN.slinkit(4000)));
  await server.waitFor("/posts/post-7/", "Post 7");
  const { gives } = await (await fetch(`${server.origin}/_slinkit/page/posts/post-1.json?have=`))
    .json();
  const partial = `/_slinkit/page/posts/post-7.json?have=${gives.map(([name]) => name)}`;
  const rows = [];
  for (const [kind, path] of [["page", "/posts/post-7/"], ["partial", partial]]) {
    const file = await saveBody(server.origin + path);
    await using bare = startServer((port) => bareHono(file, port), CHECKOUT);
    await bare.waitFor(path, "posts/post-7");
    const [ours, theirs] = [[], []];
    for (let round = 0; round < runs * 4; round++) {
      ours.push(await requestsPerSecond(server.origin + path));
      theirs.push(await requestsPerSecond(bare.origin + path));
    }
    rows.push([`Requests a second, a ${kind}`, {
      slinkit: ours,
      "bare Hono": theirs,
    }]);
  }
  return rows;
}

/** A per-request Pug page against the same templates in bare Hono, and a `maxAge` page against its bytes. */
export async function serverPages(runs) {
  if (!isInstalled("wrk")) return [["Requests a second: not measured, wrk is not installed", {}]];
  await using server = startServer(TOOLS.slinkit.serve, writeSite(PRODUCT_SITE));
  await server.waitFor("/shared/7/", "Product 7");
  const file = await saveBody(`${server.origin}/shared/7/`);
  const barePug = (port) =>
    bareHono(file, port).toSpliced(-3, 2, join(import.meta.dirname, "bare_pug.ts"));
  const rows = [];
  for (
    const [kind, path, peer] of [
      ["a per-request Pug page", "/product/7/", barePug],
      ["a page with maxAge", "/shared/7/", (port) => bareHono(file, port)],
    ]
  ) {
    await using bare = startServer(peer, CHECKOUT);
    await bare.waitFor(path, "Product 7");
    const [ours, theirs] = [[], []];
    for (let round = 0; round < runs * 4; round++) {
      ours.push(await requestsPerSecond(server.origin + path));
      theirs.push(await requestsPerSecond(bare.origin + path));
    }
    rows.push([`Requests a second, ${kind}`, {
      slinkit: ours,
      "bare Hono": theirs,
    }]);
  }
  return rows;
}

export async function coldStart(runs) {
  const cwd = writeSite({});
  cpSync(join(CHECKOUT, "content"), cwd, { recursive: true });
  clean(cwd);
  await run(TOOLS.slinkit.build, { cwd });
  const [ours, theirs] = [[], []];
  for (let round = 0; round < runs * 3; round++) {
    await using server = startServer(TOOLS.slinkit.serve, cwd);
    ours.push(await server.waitFor("/", "data-page"));
    const file = await saveBody(server.origin);
    await using bare = startServer((port) => bareHono(file, port), cwd);
    theirs.push(await bare.waitFor("/", "data-page"));
  }
  return [["Serve content/: start to first page, ms", {
    slinkit: ours,
    "bare Hono": theirs,
  }]];
}

/** Static pages, their partials and junk. */
export async function load() {
  await using server = startServer(TOOLS.slinkit.serve, writeSite(PLAIN.slinkit(4000)));
  await server.waitFor("/posts/post-7/", "Post 7");
  const random = seeded(1);
  const junk = () => random.int(2 ** 30).toString(36);
  const paths = [
    () => `/posts/post-${random.int(4000)}/`,
    () => `/posts/post-${random.int(4000)}/?${junk()}`,
    () => `/_slinkit/page/posts/post-${random.int(4000)}.json?have=${junk()}&query=${junk()}`,
    () => `/${junk()}/%${junk()}/..%2f`,
    () => `/_slinkit/${random.pick(["assets", "page", "layer"])}/${junk()}.json`,
  ];
  return await underLoad(server, () => random.pick(paths)());
}

/** Pages with parameters and their partials, with and without `maxAge`, at ids that never repeat. */
export async function randomIds() {
  await using server = startServer(TOOLS.slinkit.serve, writeSite(PRODUCT_SITE));
  await server.waitFor("/product/7/", "Product 7");
  const random = seeded(1);
  return await underLoad(server, () => {
    const page = `${random.pick(["product", "shared"])}/${random.int(2 ** 30)}`;
    return random.chance(0.5) ? `/${page}/` : `/_slinkit/page/${page}.json`;
  });
}

/** 64 connections for 60 s on loopback. It reads memory from /proc. */
async function underLoad(server, nextPath) {
  const [statuses, memory] = [{}, {}];
  const started = performance.now();
  const sample = () => {
    const kb = /VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${server.pid}/status`, "utf8"))[1];
    memory[`${Math.round((performance.now() - started) / 1000)} s`] = kb / 1024;
  };
  const timer = Deno.build.os === "linux" ? setInterval(sample, 9900) : undefined;
  await Promise.all(Array.from({ length: 64 }, async () => {
    while (performance.now() - started < 60_000) {
      const response = await fetch(server.origin + nextPath());
      await response.arrayBuffer();
      statuses[`status ${response.status}`] = (statuses[`status ${response.status}`] ?? 0) + 1;
    }
  }));
  clearInterval(timer);
  return [["Load: responses", statuses, { ratios: false }], ["Load: resident MB", memory, {
    ratios: false,
  }]];
}
