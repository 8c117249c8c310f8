/** For Node: serves the site in a folder through Netlify's emulator, with only its files and rules on. */

import { Buffer } from "node:buffer";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import process from "node:process";
import { NetlifyDev } from "@netlify/dev";

// The emulator's proxy is `fetch`, which would follow the server's redirects in the browser's place.
const { fetch } = globalThis;
globalThis.fetch = (request) => fetch(request, { redirect: "manual" });

const server = createServer().listen(0, "127.0.0.1");
await once(server, "listening");
const serverAddress = `http://localhost:${server.address().port}`;

const projectRoot = process.argv[2];
const OFF =
  "aiGateway blobs database edgeFunctions environmentVariables functions geolocation images";
const netlify = new NetlifyDev({
  projectRoot,
  apiToken: "",
  skipGitignore: true,
  serverAddress,
  ...Object.fromEntries(OFF.split(" ").map((name) => [name, { enabled: false }])),
});
await netlify.start();

server.on("request", async (incoming, outgoing) => {
  const { method, url, headers } = incoming;
  const body = method === "POST" ? Buffer.concat(await incoming.toArray()) : undefined;
  // And it would unpack a body, but keep the header that says it is packed.
  const request = new Request(`http://${headers.host}${url}`, {
    method,
    body,
    headers: { ...headers, "accept-encoding": "identity" },
  });
  const response = await netlify.handle(request) ??
    new Response(readFileSync(`${projectRoot}/_site/404.html`), { status: 404 });
  outgoing.writeHead(response.status, [...response.headers].flat());
  outgoing.end(Buffer.from(await response.arrayBuffer()));
});
console.log(`${serverAddress}/`);
