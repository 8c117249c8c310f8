import assert from "node:assert/strict";
import { launchChromium } from "../support/chromium.ts";
import { serve } from "../support/hosts.ts";
import { copyExample, serveExample } from "./example_site.ts";

const MESSAGE = {
  name: 'A "visitor" & co',
  email: "visitor@example.com",
  message: "Two lines,\nwith </textarea><b>markup</b> and $& {{ more }}",
};

function post({ origin }, fields) {
  return fetch(`${origin}/contact/sent/`, { method: "POST", body: new URLSearchParams(fields) });
}

Deno.test("the contact route, with a webhook", async (t) => {
  const received = [];
  let status = 200;
  await using webhook = serve(async (request) => {
    received.push(await request.json());
    return new Response("", { status });
  });
  await using server = await serveExample(copyExample(), {
    CONTACT_WEBHOOK_URL: `${webhook.origin}/secret-path`,
  });

  await t.step(
    "with JavaScript off, a failed delivery keeps the text for a second try",
    async () => {
      await using browser = await launchChromium();
      const page = await browser.newPage({ javaScriptEnabled: false });
      await page.goto(`${server.origin}/contact/`);
      for (const [name, value] of Object.entries(MESSAGE)) await page.fill(`#${name}`, value);
      status = 500;
      await page.click("form button");
      assert.match(await page.getByRole("alert").textContent(), /could not be delivered/);
      assert.equal(page.url(), `${server.origin}/contact/`);
      for (const [name, value] of Object.entries(MESSAGE)) {
        assert.equal(await page.inputValue(`#${name}`), value);
      }
      status = 200;
      await page.click("form button");
      await page.getByRole("heading", { name: "Thank you" }).waitFor();
      assert.deepEqual(received.splice(0), [MESSAGE, MESSAGE]);
    },
  );

  await t.step("a faulty field is named, and nothing is delivered", async () => {
    const faults = [["name", " "], ["email", "nowhere"], ["message", "x".repeat(10_001)]];
    for (const [name, value] of faults) {
      const response = await post(server, { ...MESSAGE, [name]: value });
      assert.equal(response.status, 422);
      assert.deepEqual((await response.text()).match(/id="\w+-error"/g), [`id="${name}-error"`]);
    }
    const notAForm = await fetch(`${server.origin}/contact/`, { method: "POST", body: "{" });
    assert.equal(notAForm.status, 422);
    await notAForm.body.cancel();
    assert.deepEqual(received, []);
  });

  await t.step("a robot is thanked, and nothing is delivered", async () => {
    assert.match(await (await post(server, { ...MESSAGE, website: "x" })).text(), /Thank you/);
    assert.deepEqual(received, []);
  });

  await t.step("the next visitor gets an empty form, and the log has no secret", async () => {
    assert.doesNotMatch(await (await fetch(`${server.origin}/contact/`)).text(), /visitor@/);
    await server.stop();
    assert.match(server.output(), /CONTACT_WEBHOOK_URL answered 500/);
    assert.doesNotMatch(server.output(), /secret-path/);
  });
});

Deno.test("without a webhook, a message is logged on one line, under a path prefix too", async () => {
  await using server = await serveExample(copyExample(), {}, ["--pathprefix=site"]);
  const origin = `${server.origin}/site`;
  assert.match(await (await post({ origin }, {})).text(), /action="\/site\/contact\/sent\/"/);
  assert.match(await (await post({ origin }, MESSAGE)).text(), /Thank you/);
  await server.stop();
  assert.ok(server.output().includes(`Contact form: ${JSON.stringify(MESSAGE)}\n`));
});
