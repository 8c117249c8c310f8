/** Runs a file's tests in one Chromium: on the server, on the export, and without View Transitions. */

import assert from "node:assert/strict";
import { join } from "node:path";
import { launchChromium } from "../support/chromium.ts";
import { serve, staticFiles } from "../support/hosts.ts";
import { exported, openSite, writeSite } from "../support/sites.ts";
import { openTab } from "./tab.ts";

const MODES = ["server", "export", "fallback"];

/** A root layout around `body`. Its transitions are short, so that tests don't wait for them. */
export function rootLayout(
  body,
  { head = "", html = "", bodyTag = "<body>" } = {},
) {
  return {
    "_layouts/index.liquid": `<!doctype html><html lang="en"${html}><head><meta charset="utf-8">
      <title>{{ title | default: page.fileSlug }}</title><link rel="icon" href="/icon.svg">${head}
      </head>${bodyTag}${body}</body></html>`,
    "_layouts/index.scss":
      "html { --slinkit-leave: slinkit-out 1ms; --slinkit-enter: slinkit-in 1ms }",
  };
}

/** A container, as a layout writes it. */
export const container = (tag = "main") =>
  `<${tag} data-page="{{ slinkit.page }}">{{ content }}</${tag}>`;

/** A template with front matter. */
export const withData = (data, text = "") => `---\n${JSON.stringify(data)}\n---\n${text}`;

/**
 * Gives a function that declares tests of one site. A test gets a tab, and fails on any console
 * error that it doesn't expect. `modes` narrows where it runs; "fallback" is the server again.
 */
export function browserSuite(
  files,
  { pathPrefix = "/", headers = {}, launch } = {},
) {
  let browser, context, handlers;
  Deno.test.beforeAll(async () => {
    if (browser) return;
    const root = writeSite(files);
    const { app } = await openSite(root, { pathPrefix });
    const hosted = writeSite({});
    await exported(root, { pathPrefix, output: join(hosted, pathPrefix) });
    handlers = {
      server: app.fetch,
      fallback: app.fetch,
      export: staticFiles(hosted),
    };
    browser = await launchChromium(launch);
    context = await browser.newContext({
      viewport: { width: 800, height: 600 },
    });
  });
  Deno.test.afterAll(() => browser?.close());

  return (name, run, { modes = MODES, errors, device } = {}) => {
    for (const mode of modes) {
      const options = { sanitizeOps: false, sanitizeResources: false };
      Deno.test(`${name} (${mode})`, options, async () => {
        // Each test has a port, and so a cache and a storage, of its own.
        await using host = watchedHost(handlers[mode], headers);
        await using own = device && await browser.newContext(device);
        await using tab = await openTab(own ?? context, { host, mode });
        await run(tab);
        assert.deepEqual(tab.errors.filter((it) => !errors?.test(it)), []);
      });
    }
  };
}

/** A host that logs what it sends, and whose replies a test can replace or hold back. */
export function watchedHost(handler, headers) {
  const rules = [];
  const gates = [];
  const requests = [];
  const server = serve(async (request) => {
    const { pathname, search } = new URL(request.url);
    // The browser asks for this whenever it likes.
    if (/icon\.(svg|ico)$/.test(pathname)) {
      return new Response(null, { status: 204 });
    }
    const entry = {
      path: pathname,
      search,
      headers: new Headers(request.headers),
      body: "",
    };
    requests.push(entry);
    const rule = rules.findLast(({ pattern }) => pattern.test(pathname));
    const usual = (other = request) => handler(other);
    const reply = await rule?.answer(usual, request) ?? await usual();
    const bytes = await reply.bytes();
    entry.body = new TextDecoder().decode(await decoded(bytes, reply.headers));
    return new Response(bytes.length ? bytes : null, {
      status: reply.status,
      headers: { ...Object.fromEntries(reply.headers), ...headers },
    });
  });

  /** Answers the matching paths, until the returned function is called. */
  function intercept(pattern, answer) {
    const rule = { pattern, answer };
    rules.push(rule);
    return () => void (rules.includes(rule) && rules.splice(rules.indexOf(rule), 1));
  }

  return {
    origin: server.origin,
    requests,
    intercept,
    asked: (pattern) => requests.filter(({ path }) => pattern.test(path)),
    /** Holds back the matching replies, until the returned function is called. */
    hold(pattern) {
      const { promise, resolve } = Promise.withResolvers();
      const end = intercept(pattern, () => promise);
      gates.push(resolve);
      return () => resolve(end());
    },
    [Symbol.asyncDispose]() {
      for (const open of gates) open();
      return server[Symbol.asyncDispose]();
    },
  };
}

async function decoded(bytes, headers) {
  const encoding = headers.get("content-encoding");
  if (!encoding) return bytes;
  const { brotliDecompressSync, gunzipSync } = await import("node:zlib");
  return (encoding === "br" ? brotliDecompressSync : gunzipSync)(bytes);
}
