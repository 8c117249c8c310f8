import { type Callback, type Data, isPlainObject, type Loose } from "../base/data.ts";
import { importModule } from "../base/import_module.ts";
import { messageOf, SiteError, toSiteError } from "../base/site_error.ts";
import { addExportedCode } from "../bundles/page_code.ts";
import type { Engine, Language, Render, Source, Templating } from "../registry/templating.ts";
import { placeError, siteStackFrames, unknownHelper } from "./errors.ts";
import { isThenable, javascriptFunctions, javascriptThis, textOf } from "./helpers.ts";

/** Templates that are JavaScript or TypeScript modules. */
export const javascript: Language = {
  readsText: false,
  tracked: true,
  inline: (text) => ({ text, language: "html" }),
  load: (registry) => Promise.resolve(javascriptEngine(registry)),
  async dataOf(source, registry) {
    try {
      const instance = await instanceOf(source);
      // Register `render` with an incremental export's tracking here, since the export must know
      // whether it is marked `pure` before it decides to render the page.
      trackedRender(instance, { source, registry });
      registry.tracking?.data?.(`the exports of ${source.file}`, instance);
      return await exportedData(instance, { key: "data", registry });
    } catch (error) {
      throw locate(error, { source, registry });
    }
  },
};

/** Calls a template's `render` with the data. */
type Call = (render: (data: Data) => Loose, data: Data) => Loose;

/**
 * Creates the engine for templates that are modules. JSX passes a `call` that turns the elements
 * which a template returns into HTML.
 */
export function javascriptEngine(
  registry: Templating,
  call: Call = (render, data) => render(data),
): Engine {
  return { compile: (source) => compile(source, { registry, call }) };
}

/** Returns a template's `render`, `data` and other members as one object, whatever it exports. */
export async function instanceOf(source: Source): Promise<Data> {
  return (await factoryOf(source))();
}

/** Reads the data in `instance[key]`, which may be a value, a getter or an async method. */
export async function exportedData(
  instance: Data,
  { key, registry }: { key: string; registry: Templating },
): Promise<Data | undefined> {
  const member = instance[key];
  const data =
    await (typeof member === "function"
      ? member.call(javascriptThis(registry, {}, instance))
      : member);
  if (data === undefined || typeof data === "object") return data;
  throw new SiteError(`The template's \`${key}\` is a ${typeof data}, not an object.`, {
    hint: 'Give keys and values, such as { title: "Home" }.',
  });
}

async function compile(
  source: Source,
  { registry, call }: { registry: Templating; call: Call },
): Promise<Render> {
  if (isText(source, registry)) return () => source.text;
  const make = await factoryOf(source);
  return async (data) => {
    try {
      // Each render gets its own instance, so `this.page` can't change during an `await`.
      const instance = make();
      addExportedCode(registry, instance);
      const self = javascriptThis(registry, data, instance);
      const render = trackedRender(self, { source, registry });
      return textOf(await call(render.bind(self), data)) ?? undefined;
    } catch (error) {
      throw locate(error, { source, registry });
    }
  };
}

/** Returns a template's `render`, which reports its calls if an incremental export is recording. */
function trackedRender(
  { render = () => "" }: Data,
  { source, registry }: { source: Source; registry: Templating },
): Callback {
  if (typeof render !== "function") return render || (() => "");
  return registry.tracking?.wrap(`the template ${source.inputPath}`, render) ?? render;
}

/** Whether `source` is plain text (a data value, or a file of another language), not a module. */
function isText(source: Source & { format?: string }, { languages }: Templating): boolean {
  const { text, format } = source;
  return format ? languages.get(format)?.readsText !== false : text !== "";
}

async function factoryOf({ file, exports }: Source): Promise<() => Data> {
  const module: Data = exports === undefined ? await importModule(file) : { default: exports };
  const { default: main = {}, ...named } = module;
  if (typeof main === "string" || main instanceof Uint8Array || isThenable(main)) {
    return () => ({ ...named, render: () => main });
  }
  if (isClass(main)) return () => withFallbacks(new main(), { data: main.data, ...named });
  if (typeof main === "function") return () => ({ ...named, ...main, render: main });
  if (
    typeof main === "object" && [main ?? {}, named].some((it) => "render" in it || "data" in it)
  ) {
    const copy = (): Data =>
      isPlainObject(main)
        ? Object.defineProperties({}, Object.getOwnPropertyDescriptors(main))
        : reused(main);
    return () => withFallbacks(copy(), named);
  }
  throw new SiteError("This JavaScript template exports nothing to render.", {
    file,
    hint: "Export a string, a function, a class or a `render` function.",
  });
}

function isClass(value: Loose): boolean {
  return typeof value === "function" && value.prototype !== undefined &&
    ("render" in value.prototype || "data" in value.prototype || /^class\b/.test(String(value)));
}

function withFallbacks(instance: Data, members: Data): Data {
  for (const name in members) if (!(name in instance)) instance[name] = members[name];
  return instance;
}

/**
 * Clears the last render's `page`, `eleventy` and `ctx` from an exported class instance. It is
 * reused because a copy would lose its private fields.
 */
function reused(instance: Data): Data {
  for (const key of ["page", "eleventy", "ctx"]) {
    if (Object.getOwnPropertyDescriptor(instance, key)?.get) delete instance[key];
  }
  return instance;
}

function locate(
  error: unknown,
  { source: { file }, registry }: { source: Source; registry: Templating },
): SiteError {
  if (error instanceof SiteError && error.file) return placeError(error, { file });
  // A JSX component runs after its template has returned, so the stack lacks the template.
  const component = siteStackFrames(error, registry.root).find((it) => /\.[jt]sx$/.test(it.file));
  if (component && component.file !== file) {
    return placeError(placeError(error, component), { file });
  }
  const located = toSiteError(error, file);
  const name = /^this\.([\w$]+) is not a function/.exec(messageOf(error))?.[1];
  if (!name) return located;
  const known = Object.keys(javascriptFunctions(registry));
  const { line, column } = located;
  const unknown = unknownHelper(name, { kind: "filter or shortcode", known });
  return placeError(unknown, { file, line, column });
}
