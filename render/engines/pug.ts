import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
// @ts-types="@types/pug"
import pug from "pug";
import { folderOf, type Registry } from "../config/registry.ts";
import type { Helper } from "../config/template_registry.ts";
import type { Data, Loose } from "../data.ts";
import { readText } from "../site/text_file.ts";
import { messageOf, SiteError } from "../site_error.ts";
import { callHelper, type Engine, helpersFor, type Source } from "./engine.ts";
import type { Engines } from "./engines.ts";
import { type Await, replay } from "./replay.ts";

/** The Pug engine. Filters and shortcodes are functions, by their own names and on `filters`. */
export function createPug(registry: Registry, engines: Engines): Engine {
  const helpers = helpersFor(registry, "pug");
  const includes = folderOf(registry, "includes");

  /** Looks beside the including file, then among the includes. */
  function resolve(name: string, from: string): string {
    const beside = join(dirname(from), name.trim());
    return !name.startsWith("/") && existsSync(beside) ? beside : join(includes, name.trim());
  }

  function compile(source: Source, awaited: Await): { template: pug.compileTemplate; js: string } {
    const markdown = async (text: string): Promise<unknown> =>
      (await engines.compile({ ...source, text }, ["md"]))({});
    const filters: Data = {
      markdown: (text: string) => awaited(":markdown", [text], () => markdown(text)),
    };
    for (const { name, call } of helpers) {
      filters[name] = (text: string, { filename: _, ...options }: Data) => {
        const args = Object.keys(options).length > 0 ? [text, options] : [text];
        return awaited(name, args, () => callHelper(call, {}, args));
      };
    }
    let js = "";
    const plugin = { resolve, read: readText, postCodeGen: (code: string) => js = code };
    // Blank lines in place of the front matter make Pug's line numbers the file's.
    const template = pug.compile("\n".repeat(source.lineOffset) + source.text, {
      ...registry.engineOptions.pug,
      filename: source.file,
      filters,
      plugins: [plugin],
    } as pug.Options);
    return { template, js };
  }

  return {
    async compile(source) {
      const fail = (error: unknown): never => {
        throw locate(error, source);
      };
      const { template, js } = await replay((awaited) => compile(source, awaited)).catch(fail);
      // Only names that are called, so that `if image` isn't true for a shortcode of that name.
      const called = new Set(Array.from(js.matchAll(/(?<![.\w$])([\w$]+)\s*\(/g), (it) => it[1]));
      const bare = helpers.filter(({ name }) => called.has(name));
      const all = /\bfilters\b/.test(js) ? helpers : [];
      return (data) =>
        replay((awaited) =>
          template({
            ...bind(bare, { data, awaited }),
            filters: bind(all, { data, awaited }),
            ...data,
          })
        ).catch(fail);
    },
  };
}

function bind(helpers: Helper[], { data, awaited }: { data: Data; awaited: Await }): Data {
  return Object.fromEntries(helpers.map(({ name, call }) => [
    name,
    (...args: unknown[]) => awaited(name, args, () => callHelper(call, data, args)),
  ]));
}

function locate(error: Loose, source: Source): SiteError {
  if (error instanceof SiteError && error.file) return error;
  const fault = { file: source.file, cause: error };
  if (typeof error?.code === "string" && error.code.startsWith("PUG:")) {
    const { filename: file = source.file, line, column } = error;
    return new SiteError(error.msg, { ...fault, file, line, column });
  }
  const message = messageOf(error);
  const missing = /^ENOENT.*open '(.*)'\n\s+at (.*) line (\d+)/.exec(message);
  if (missing) {
    return new SiteError(`The file to include, ${missing[1]!.split("/").pop()}, does not exist.`, {
      ...fault,
      file: missing[2],
      line: Number(missing[3]),
      hint: "Put it beside this file or in the includes folder, or correct its name.",
    });
  }
  // At run time Pug puts the place and an excerpt in front of the message.
  const running = /^(.+):(\d+)\n[^]*?\n\n([^]*)$/.exec(message);
  if (!running) return new SiteError(message, fault);
  const unknown = /^([\w$.]+) is not a function/.exec(running[3]!);
  return new SiteError(running[3]!, {
    ...fault,
    file: running[1],
    line: Number(running[2]),
    hint: unknown ? `Correct the name, or add ${unknown[1]} in the config.` : undefined,
  });
}
