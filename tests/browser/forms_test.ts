/** Forms with data-slinkit="on": a submission is a visit, and a post is sent once. */

import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { browserSuite, container, rootLayout } from "./suite.ts";

const form = (attributes) =>
  `<form data-slinkit="on" ${attributes}>
    <input name="name" value="{{ name }}"><textarea name="text"></textarea>
    <input name="action" type="hidden" value="a field"><input type="file" name="file">
    <button name="do" value="save" id="save">Save</button>
    <button name="do" value="here" id="here">Stay</button>
    <button formaction="/plain" id="plain">Plain</button>
    <button formaction="/file" id="file">File</button>
  </form>`;

const DATA =
  `const seeOther = (location) => new Response(null, { status: 303, headers: { location } });
  let saved = 0;
  export default { dynamic: {
    load: () => ({ saved }),
    async post({ form, response }) {
      const file = await form.get("file").text?.() ?? form.get("file");
      if (form.get("name") === "bad") {
        response.status = 422;
        return { name: "bad", error: "Wrong" };
      }
      saved++;
      if (form.get("do") === "here") return seeOther("#saved");
      const got = JSON.stringify([form.get("do"), form.get("text"), file]);
      return seeOther("/echo/?got=" + encodeURIComponent(got));
    },
  } };`;

const page = (attributes) =>
  `<div style="height: 2000px"></div><p id="error">{{ error }}</p><p id="saved">{{ saved }}</p>` +
  `${form(attributes)}<div style="height: 2000px"></div>`;

const suite = browserSuite({
  ...rootLayout(`<nav>Menu</nav>${container()}`),
  "index.liquid": "Home",
  "other.liquid": "Other",
  "post.liquid": page('method="post"'),
  "post.11tydata.js": DATA,
  "upload.liquid": page('method="POST" enctype="multipart/form-data"'),
  "upload.11tydata.js": DATA,
  "get.liquid": form('action="/echo/?old=1"'),
  "off.liquid": '<form action="/echo/"><button>Go</button></form>',
  "echo.liquid": "---\ndynamic: true\n---\n<p>{{ request.query.got }}{{ request.query.name }}</p>",
  "slinkit.config.ts": `export default (config) => config.amendServer((app) => {
    app.post("/plain", (c) => c.html("<title>Plain</title><h1>Plain answer</h1>"));
    app.post("/file", (c) => c.body("a,b", 200, {
      "content-type": "text/csv", "content-disposition": 'attachment; filename="list.csv"' }));
  });`,
});
const test = (name, run, options) => suite(name, run, { modes: ["server"], ...options });

/** Comes to a page by a visit, and waits for the part that takes its form. */
async function reach(tab, path) {
  await tab.open("/");
  await tab.visit(path);
  await tab.until(() =>
    performance.getEntriesByType("resource").some((it) => /forms\./.test(it.name))
  );
  await tab.run(() => frames2());
}
const posts = (tab) =>
  tab.host.requests.filter(({ headers }) => headers.has("origin") && headers.has("content-type"));

test("a GET form is a visit, with the submitter's value in place of the old query", async (tab) => {
  await reach(tab, "/get/");
  await tab.page.fill("[name=name]", "a b&c");
  await tab.click("#save");
  assert.equal(await tab.path(), "/echo/?name=a+b%26c&text=&action=a+field&file=&do=save");
  assert.deepEqual([await tab.text("main"), tab.counts.documents], ["a b&c", 1]);
});

test("a form that has not opted in is the browser's", async (tab) => {
  await reach(tab, "/get/");
  await tab.visit("/off/");
  await tab.click("button");
  assert.equal(tab.counts.documents, 2);
});

for (const [path, file] of [["/post/", "a.txt"], ["/upload/", "Its text"]]) {
  test(`a 303 from ${path} ends in one history entry`, async (tab) => {
    await reach(tab, path);
    const length = await tab.run(() => history.length);
    await tab.page.fill("textarea", "one\ntwo");
    const buffer = Buffer.from("Its text");
    await tab.page.setInputFiles("[type=file]", { name: "a.txt", mimeType: "text/plain", buffer });
    await tab.click("#save");
    assert.deepEqual(JSON.parse(await tab.text("main")), ["save", "one\r\ntwo", file]);
    assert.equal(await tab.run(() => history.length), length + 1);
    await tab.back();
    assert.deepEqual([await tab.path(), tab.counts.documents, posts(tab).length], [path, 1, 1]);
  });
}

test("a 303 to a hash in the same page shows that page anew", async (tab) => {
  await reach(tab, "/post/");
  const saved = Number(await tab.text("#saved"));
  await tab.click("#here");
  assert.deepEqual([await tab.path(), await tab.text("#saved")], ["/post/#saved", `${saved + 1}`]);
});

test(
  "a 422 shows the errors, and keeps the focus, the scroll offset and the entry",
  async (tab) => {
    await reach(tab, "/post/");
    const place = () =>
      tab.run(
        () => [history.length, scrollY, document.activeElement.id, document.activeElement.name],
      );
    await tab.page.fill("[name=name]", "bad");
    // With room for the error, which would otherwise push the field out of view.
    await tab.run(() => scrollTo(0, 1900));
    for (const selector of ["[name=name]", "#here"]) {
      await tab.page.focus(selector);
      const before = await place();
      assert.ok(before[1] > 1000);
      await tab.viewing(() => tab.page.keyboard.press("Enter"));
      assert.deepEqual([await tab.text("#error"), await place()], ["Wrong", before]);
    }
    assert.equal(tab.counts.documents, 1);
  },
  { errors: /422/ },
);

test("a second click while a post is under way sends nothing", async (tab) => {
  await reach(tab, "/post/");
  const release = tab.host.hold(/^\/post\/$/);
  await tab.page.dblclick("#save");
  await tab.viewing(release);
  assert.equal(posts(tab).length, 1);
});

test("a post empties the cache", async (tab) => {
  await reach(tab, "/post/");
  await tab.prefetch("/other/");
  await tab.click("#save");
  await tab.visit("/other/");
  assert.equal(tab.host.asked(/other\.json/).length, 2);
});

test("a link that is clicked during a post wins", async (tab) => {
  await reach(tab, "/post/");
  const release = tab.host.hold(/^\/post\/$/);
  const form = await tab.page.$("form");
  await tab.page.click("#save");
  await tab.visit("/other/");
  release();
  await tab.page.waitForFunction((it) => !it.ariaBusy, form);
  assert.deepEqual([await tab.path(), await tab.text("main")], ["/other/", "Other"]);
});

test("an answer from a newer deploy is shown whole, and not asked for again", async (tab) => {
  await reach(tab, "/post/");
  tab.host.intercept(/^\/post\/$/, async (usual, request) => {
    const headers = new Headers(request.headers);
    headers.set("accept-encoding", "identity");
    const reply = await usual(new Request(request, { headers }));
    const body = (await reply.text()).replace('"build":"', "$&newer");
    return new Response(body, { status: reply.status, headers: { "content-type": "text/html" } });
  });
  await tab.run(() => $("nav").id = "old");
  await tab.page.fill("[name=name]", "bad");
  await tab.page.click("#save");
  await tab.until(() => $("#error").textContent === "Wrong" && !$("#old"));
  assert.equal(posts(tab).length, 1);
}, { errors: /422/ });

test("a custom route's page is shown, and Back returns from it", async (tab) => {
  await reach(tab, "/post/");
  await tab.page.click("#plain");
  await tab.until(() => $("h1")?.textContent === "Plain answer");
  assert.equal(await tab.path(), "/plain");
  await tab.back();
  assert.deepEqual([await tab.text("nav"), posts(tab).length], ["Menu", 1]);
});

test("an attachment is downloaded, and the form stays", async (tab) => {
  await reach(tab, "/post/");
  const download = tab.page.waitForEvent("download");
  await tab.page.click("#file");
  assert.equal((await download).suggestedFilename(), "list.csv");
  assert.deepEqual([await tab.path(), posts(tab).length], ["/post/", 1]);
});

test("a post that fails is not sent again, and the form can be", async (tab) => {
  await reach(tab, "/post/");
  await tab.page.route("**/post/", (route) => route.abort(), { times: 1 });
  await tab.page.click("#save");
  await tab.until(() => !$("form").ariaBusy);
  assert.deepEqual([posts(tab).length, tab.counts.documents], [0, 1]);
  await tab.click("#save");
  assert.equal(posts(tab).length, 1);
}, { errors: /ERR_FAILED|Failed to fetch/ });
