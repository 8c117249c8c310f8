import { createRequire, Module } from "node:module";
import { join } from "node:path";
import type { Data } from "../base/data.ts";
import { messageOf, SiteError } from "../base/site_error.ts";
import type { Untyped } from "../base/untyped.ts";

/**
 * Runs JavaScript front matter: an object literal, or statements whose top-level names are the
 * data. The error for a fault has its line within `code` where that is known, and no file.
 */
export async function parseScript(
  code: string,
  { root, inputPath }: { root: string; inputPath: string },
): Promise<Data> {
  // Imports start from the site's folder, wherever the page is.
  const base = join(root, "front-matter.cjs");
  try {
    if (code.trimStart().startsWith("{")) {
      const literal = code.trimEnd().replace(/;$/, "");
      return new Function("require", `return (${literal}\n)`)(createRequire(base));
    }
    const { RetrieveGlobals } = await import("node-retrieve-globals");
    const script = new RetrieveGlobals(withSiteImports(code));
    const globals = { page: { inputPath }, $import: importerAt(base) };
    // The public method goes on to rewrite every value's prototype, and fails where one has none.
    const options = { async: true, reuseGlobal: true, dynamicImport: true };
    return { ...await script._getGlobalContext(globals, options) };
  } catch (error) {
    const message = /^Message: (.*)/m.exec(messageOf(error))?.[1] ?? messageOf(error);
    const [, cause = message, line] = /^(.*) \((\d+):\d+\)$/.exec(message) ?? [];
    throw new SiteError(`The JavaScript front matter failed: ${cause}.`, {
      line: Number(line ?? 1),
      hint: "Write one object, { title: 'Hello' }, or declarations: const title = 'Hello';",
      cause: error,
    });
  }
}

/** Turns imports into declarations, which become data like any other, and keeps them on their lines. */
function withSiteImports(code: string): string {
  const statement =
    /(?<=^[ \t]*|; *)import\s*(?:(?<first>[\w$]+)\s*,?\s*)?(?:\*\s*as\s+(?<all>[\w$]+)|\{(?<names>[^}]*)\})?\s*(?:from\s*)?(?<from>"[^"\n]+"|'[^'\n]+')(?: *with *(?<attributes>\{.*?\}))?/gm;
  return code.replaceAll("await import(", "await $import(").replace(statement, (text, ...rest) => {
    const { first, all, names = "", from, attributes } = rest.at(-1);
    const module = `await $import(${from}${attributes ? `, { with: ${attributes} }` : ""})`;
    const picked = (first ? `default: ${first},` : "") + names.replace(/\s+as\s+/g, ":");
    const declared = `const {${picked.replace(/\s+/g, " ")}} = ${module}`;
    return `${declared}${all ? `, ${all} = ${module}` : ""};${text.replace(/[^\n]/g, "")}`;
  });
}

/** `import()` as a module at this path would have it. The library's own starts from the library. */
function importerAt(path: string): (name: string, options?: Data) => Promise<unknown> {
  const module: Untyped = new Module(path);
  module._compile("module.exports = (name, options) => import(name, options);", path);
  return module.exports;
}
