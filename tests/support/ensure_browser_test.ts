import assert from "node:assert/strict";
import { appendFileSync, chmodSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { ensureBrowser } from "./ensure_browser.ts";
import { run, start } from "./programs.ts";
import { CHECKOUT, writeSite } from "./sites.ts";

const APT = [
  "The tests need Otter. Installing Debian's otter and fonts with apt-get.",
  "apt-get update -qq",
  "apt-get install -y -qq --no-install-recommends otter fonts",
];
const DOWNLOAD = [
  "The tests need Otter. Downloading Playwright's build of it to your user's cache.",
  "download otter",
];
const ROOT_ON_DEBIAN = { isRoot: true, isDebian: true };

/** A machine whose `PATH` has only stand-ins. Its log has what was said and run, in order. */
function standIn({ failing = [], installed, chosen, ...facts }) {
  const root = writeSite({ log: "" });
  const script = (name, work) =>
    `#!/bin/sh\necho "${name} $*" >> "$HOME/log"\n${failing.includes(name) ? "exit 1" : work}\n`;
  const otter = `#!/bin/sh\nexit ${failing.includes("otter") ? 1 : 0}\n`;
  const programs = {
    "otter": otter,
    "bin/apt-get": script("apt-get", '[ "$1" = update ] || /bin/cp "$HOME/otter" "$HOME/bin"'),
    "bin/download": script("download", '/bin/cp "$HOME/otter" "$HOME/downloaded"'),
    ...installed && { [installed]: otter },
  };
  writeSite(programs, root);
  for (const path of Object.keys(programs)) chmodSync(join(root, path), 0o755);
  const browser = {
    name: "Otter",
    variable: "OTTER_PATH",
    programs: ["otter"],
    places: [join(root, "downloaded")],
    packages: ["otter", "fonts"],
    download: [join(root, "bin/download"), "otter"],
    libraries: ["get", "otter libraries"],
    tryOut: (path) => run([path], {}),
  };
  const env = { HOME: root, PATH: join(root, "bin"), OTTER_PATH: chosen ? join(root, chosen) : "" };
  const say = (line) => appendFileSync(join(root, "log"), `${line}\n`);
  return {
    ensure: async () => (await ensureBrowser(browser, { ...facts, env, say })).replace(root, "~"),
    log: () => readFileSync(join(root, "log"), "utf8").split("\n").filter(Boolean),
  };
}

for (
  const [name, facts, path, log] of [
    [
      "a browser on the PATH is used",
      { ...ROOT_ON_DEBIAN, installed: "bin/otter" },
      "~/bin/otter",
      [],
    ],
    ["the variable comes first", { installed: "bin/otter", chosen: "otter" }, "~/otter", []],
    ["root on Debian gets Debian's packages", ROOT_ON_DEBIAN, "~/bin/otter", APT],
    ["another user on Debian gets the download", { isDebian: true }, "~/downloaded", DOWNLOAD],
    ["root elsewhere gets the download", { isRoot: true }, "~/downloaded", DOWNLOAD],
    [
      "the download follows an apt-get that fails",
      { ...ROOT_ON_DEBIAN, failing: ["apt-get"] },
      "~/downloaded",
      [...APT, ...DOWNLOAD],
    ],
  ]
) {
  Deno.test(`set-up: ${name}, and a second run installs nothing`, async () => {
    const machine = standIn(facts);
    assert.equal(await machine.ensure(), path);
    assert.equal(await machine.ensure(), path);
    assert.deepEqual(machine.log(), log);
  });
}

for (
  const [name, facts, command] of [
    [
      "root on Debian can install nothing",
      { ...ROOT_ON_DEBIAN, failing: ["apt-get", "download"] },
      "apt-get update && apt-get install otter fonts",
    ],
    [
      "another user on Debian can't download",
      { isDebian: true, failing: ["download"] },
      "sudo sh -c 'apt-get update && apt-get install otter fonts'",
    ],
    ["the download fails", { failing: ["download"] }, "export OTTER_PATH=<the path of Otter>"],
    ["the download does not start", { failing: ["otter"] }, 'get "otter libraries"'],
    ["the variable names nothing", { chosen: "missing" }, "unset OTTER_PATH"],
  ]
) {
  Deno.test(`set-up: one command is advised where ${name}`, async () => {
    await assert.rejects(standIn(facts).ensure, ({ message }) => {
      assert.equal(message.split("This would help:")[1].trim(), command);
      return true;
    });
  });
}

Deno.test("set-up: a failure exits with 1, and ends on the command", async () => {
  const env = { CHROME_PATH: join(writeSite({}), "missing") };
  const line = [Deno.execPath(), "run", "-A", "tests/support/set_up.ts"];
  const { code, stderr } = await start(line, { cwd: CHECKOUT, env }).output();
  assert.equal(code, 1);
  assert.match(new TextDecoder().decode(stderr), /does not start[^]*\n {2}unset CHROME_PATH\n$/);
});
