import assert from "node:assert/strict";
import { request } from "node:http";
import { join } from "node:path";
import { watchServer } from "../../support/cli.ts";
import { CHECKOUT, writeSite } from "../../support/sites.ts";
import { startDev } from "./dev_site.ts";

/** The status for a request to the server, with headers that `fetch` won't send. */
function statusOf(url, headers) {
  return new Promise((resolve, reject) => {
    request(url, { headers, agent: false }, (response) => {
      response.resume().on("end", () => resolve(response.statusCode));
    }).on("error", reject).end();
  });
}

Deno.test("dev answers to localhost, IP addresses and allowed hosts, and to no other", async () => {
  await using dev = await startDev({ "index.md": "Home" });
  const statuses = (header, values, path = "/") =>
    Promise.all(values.map((value) => statusOf(dev.origin + path, { [header]: value })));

  const own = [
    "localhost:8000",
    "LOCALHOST",
    "app.localhost",
    "127.0.0.1:1",
    "[::1]:80",
    "10.0.0.7",
  ];
  assert.deepEqual(await statuses("host", own), own.map(() => 200));
  assert.deepEqual(await statuses("origin", own.map((it) => `http://${it}`)), own.map(() => 200));

  const foreign = [
    "a.test",
    "localhost.a.test",
    "127.0.0.1.a.test",
    "notlocalhost",
    "x.tunnel.test",
  ];
  const origins = [...foreign.map((it) => `https://${it}`), "null"];
  for (const path of ["/", "/_slinkit/dev.js", "/_slinkit/dev"]) {
    assert.deepEqual(await statuses("host", foreign, path), foreign.map(() => 403));
    assert.deepEqual(await statuses("origin", origins, path), origins.map(() => 403));
  }
  const { text } = await dev.ask("/", { headers: { origin: "https://a.test" } });
  assert.match(text, /allowHosts\("a\.test"\)/);

  dev.save({
    "slinkit.config.js": "export default (c) => { c.allowHosts('a.test', '.tunnel.test') };",
  });
  const hosts = ["a.test", "x.tunnel.test", "tunnel.test", "x.a.test", "xtunnel.test"];
  assert.deepEqual(await statuses("host", hosts), [200, 200, 200, 403, 403]);
  assert.deepEqual(await statuses("origin", ["https://x.tunnel.test"]), [200]);
});

Deno.test("dev listens on loopback unless it is told otherwise", async () => {
  const root = writeSite({
    "index.html": "Home",
    // The real `Deno.serve`, which says what it was bound to.
    "tell.js": `const serve = Deno.serve;
      Deno.serve = (...args) => {
        const server = serve(...args);
        console.log("bound to " + server.addr.hostname);
        return server;
      };
      await import(${JSON.stringify(new URL("../../../main.ts", import.meta.url))});`,
  });
  const args = ["run", "-A", "--config", join(CHECKOUT, "deno.json"), "tell.js", "dev", "--port=0"];
  await using dev = await watchServer(
    new Deno.Command(Deno.execPath(), { args, cwd: root, stdout: "piped", stderr: "piped" })
      .spawn(),
  );
  assert.match(dev.output(), /^bound to 127\.0\.0\.1$/m);
  assert.match(await (await fetch(dev.origin)).text(), /^Home/);
  assert.equal((await dev.stop("SIGINT")).code, 0);
});

Deno.test("under a path prefix, the bare origin leads to the site, and no other path does", async () => {
  await using dev = await startDev({ "index.md": "Home" }, { args: ["--pathprefix=/my docs/"] });
  const { status, headers } = await dev.ask("/");
  assert.deepEqual([status, headers.get("location")], [302, "/my%20docs/"]);
  assert.match(await dev.get("/my%20docs/"), /Home/);
  assert.equal((await dev.ask("/other/")).status, 404);
});
