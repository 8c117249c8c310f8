import assert from "node:assert/strict";
import { join } from "node:path";
import nunjucks from "nunjucks";
import { seeded } from "../../support/random.ts";
import { openSite } from "../../support/sites.ts";
import { config } from "./sites.ts";

const DATA = { a: "<a>", b: 0, list: [1, "<2>"], pairs: { x: 1, y: "&" } };

/** Writes random templates. `parts` are the files that one may include, import or extend. */
function writer(random) {
  let blocks = 0;
  const name = () => random.pick(["a", "b", "c", "item", "loop.index", "list", "arg"]);
  const target = () => random.pick(["a", "c", "item"]);
  const value = (depth = 2) =>
    random.pick([
      name,
      name,
      () => '"<s>"',
      ...depth === 0 ? [] : [
        () => `(${value(depth - 1)} | wait)`,
        () => `(${value(depth - 1)} | default("d") | safe)`,
        () => `(${value(depth - 1)} if ${value(depth - 1)} else ${value(depth - 1)})`,
        () => `(${value(depth - 1)} ~ ${value(depth - 1)})`,
        () => `[${value(depth - 1)}, 1][0]`,
      ],
    ])();

  function body(depth, scope) {
    const inner = (more) => body(depth - 1, { ...scope, blocks: false, ...more });
    const leaves = [
      () => random.pick(["t", " \n ", "<p>"]),
      () => `{{${random.pick(["", "-"])} ${value()} }}`,
      () => `{% set ${target()} = ${value()} %}`,
      () => `{% show ${name()} %}`,
      ...scope.parts.map((part) => () => `{% include "${part}" %}`),
      ...scope.macro ? [() => `{{ m(${value()}) }}`] : [],
      ...scope.caller ? [() => "{{ caller() if caller }}"] : [],
    ];
    const branches = () => [
      () =>
        `{% if ${value()} %}${inner()}{% elif ${value()} %}${inner()}{% else -%}${inner()}{% endif %}`,
      () =>
        `{% for item in ${
          random.pick(["list", "[]", "absent"])
        } %}${inner()}{% else %}none{% endfor %}`,
      () => `{% for c, item in pairs %}${inner()}{% endfor %}`,
      () => `{% set ${target()} %}${inner()}{% endset %}`,
      () => `{% filter upper %}${inner()}{% endfilter %}`,
      () => `{% box %}${inner()}{% endbox %}`,
      ...scope.macro ? [() => `{% call m(${value()}) %}${inner()}{% endcall %}`] : [],
      ...scope.blocks ? [() => `{% block b${blocks++} %}${inner()}{% endblock %}`] : [],
    ];
    return random.list(
      4,
      () => random.pick(depth > 0 && random.chance(0.5) ? branches() : leaves)(),
    )
      .join("");
  }

  return (id) => {
    const [part, macros, base] = ["part", "macros", "base"].map((it) => `${it}${id}.njk`);
    const scope = { parts: [part], macro: true, blocks: true };
    const imports = `{% from "${macros}" import m ${random.pick(["", "with context"])} %}`;
    const child = `{% extends "${base}" %}${imports}` +
      `{% block main %}${body(2, { ...scope, blocks: false })}{{ super() }}{% endblock %}`;
    return {
      [`_includes/${part}`]: body(2, { parts: [] }),
      [`_includes/${macros}`]: `{% macro m(arg, c="k") %}${
        body(2, { parts: [part], caller: true })
      }{% endmacro %}`,
      [`_includes/${base}`]: `${body(1, { parts: [part] })}{% block main %}${
        body(1, { parts: [] })
      }{% endblock %}`,
      [`page${id}.njk`]: random.chance(0.3) ? child : imports + body(3, scope),
    };
  };
}

/** The library as it comes, with synchronous forms of the site's async helpers. */
function stockEnvironment(root) {
  const environment = new nunjucks.Environment(
    new nunjucks.FileSystemLoader(join(root, "_includes")),
  );
  const safe = (text) => new nunjucks.runtime.SafeString(text);
  environment.addFilter("wait", (value) => value);
  return environment.addExtension("tags", {
    tags: ["show", "box"],
    parse(parser, nodes) {
      const { value: tag } = parser.nextToken();
      const args = parser.parseSignature(true, true);
      parser.advanceAfterBlockEnd(tag);
      if (tag === "show") return new nodes.CallExtension(this, tag, args);
      const body = parser.parseUntilBlocks("endbox");
      parser.advanceAfterBlockEnd();
      return new nodes.CallExtension(this, tag, args, [body]);
    },
    show: (_, value) => safe(`<${value}>`),
    box: (_, body) => safe(`[${body()}]`),
  });
}

Deno.test("random templates with async helpers come out as Nunjucks renders them without", async () => {
  const write = writer(seeded(1));
  const ids = Array.from({ length: 150 }, (_, id) => id);
  const files = Object.assign({}, ...ids.map(write));
  const { get, root } = await openSite({
    ...files,
    ...config(`
      for (const [key, value] of Object.entries(${
      JSON.stringify(DATA)
    })) config.addGlobalData(key, value);
      config.addFilter("wait", async (value) => value);
      config.addShortcode("show", async (value) => "<" + value + ">");
      config.addPairedShortcode("box", async (body) => "[" + body + "]");
    `),
  });
  const stock = stockEnvironment(root);
  for (const id of ids) {
    const text = files[`page${id}.njk`];
    assert.deepEqual({ text, html: await get(`/page${id}/`) }, {
      text,
      html: stock.renderString(text, DATA),
    });
  }
});
