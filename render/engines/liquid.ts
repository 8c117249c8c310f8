import { Liquid, LiquidError } from "liquidjs";
import { folderOf, type Registry } from "../config/registry.ts";
import type { Data } from "../data.ts";
import { SiteError } from "../site_error.ts";
import { amendLibrary, callHelper, type Engine, helpersFor, type Source } from "./engine.ts";

/** The Liquid engine. */
export async function createLiquid(registry: Registry): Promise<Engine> {
  const library: Liquid = registry.libraries.get("liquid") ?? new Liquid({
    root: [folderOf(registry, "includes"), folderOf(registry, "input")],
    extname: ".liquid",
    strictFilters: true,
  });
  for (const { kind, name, call } of helpersFor(registry, "liquid")) {
    if (kind !== "filter") continue;
    library.registerFilter(name, function (...args) {
      return callHelper(call, this.context.environments as Data, args);
    });
  }
  await amendLibrary(registry, { language: "liquid", library });

  return {
    compile(source) {
      try {
        const template = library.parse(source.text, source.file);
        return (data) =>
          library.render(template, data).catch((error) => Promise.reject(locate(error, source)));
      } catch (error) {
        throw locate(error, source);
      }
    },
  };
}

function locate(error: unknown, source: Source): unknown {
  if (!LiquidError.is(error)) return error;
  const file = error.token.file ?? source.file;
  const [line = 1, column] = error.token.getPosition();
  return new SiteError(error.message.replace(/(, file:.*)?, line:\d+, col:\d+$/s, ""), {
    file,
    line: line + (file === source.file ? source.lineOffset : 0),
    column,
    cause: error,
  });
}
