/**
 * Wraps every function that the config registered, such as filters. A call to one that is marked
 * with `pure()` becomes a dependency of the render. After a call to any other, the render can't be
 * reused.
 */

import { resolve } from "node:path";
import { types } from "node:util";
import { type Callback, type Data, isPlainObject } from "../base/data.ts";
import { exists } from "../base/disk.ts";
import { remember } from "../base/memo.ts";
import { declarationOf, holdsUndeclared, memberOf, type PureOptions } from "../base/pure.ts";
import type { Registry } from "../registry/registry.ts";
import { Incomparable } from "./fingerprints.ts";
import type { SharedData } from "./shared_data.ts";
import { type Context, type Tracker, undeclared } from "./tracker.ts";

/**
 * The members of the registry that are not treated as settings. All others have their functions
 * wrapped and are compared with the last export's, so a new member is tracked by default.
 */
const NOT_SETTINGS = new Set([
  // These hold the state of the run, or matter only to a server.
  ...["root", "configFile", "quiet", "warn", "events", "builds", "tracking", "commitDates"],
  ...["generated", "linkedFiles", "bundles", "serverAmendments", "serverOptions", "pageFiles"],
  ...["guardRouter", "siteApp", "publicUrls", "cdnLifetime", "onTransforms"],
  // These act only during indexing, and pages are compared by the result.
  ...["globalData", "suppliedData", "dataFormats", "frontMatterOptions", "dateParsers"],
  ...["virtualTemplates", "preprocessors", "collections", "precompiledCollections", "copies"],
  ...["urlTransforms", "ignores", "schemas"],
  // These run for reused pages too.
  ...["relativeLinks", "derivedFolders"],
  // The functions in this one are Slinkit's. `settings` compares the rest of it.
  "locales",
  // These are checked for each template, by `extensionsOf`.
  ...["languages", "libraries", "libraryAmendments", "nunjucksLoaders"],
]);

const HTML_STEP = "a step of htmlTransformer";

/** Describes an amendment to the user. Its declaration is also looked up by this name. */
const amendmentName = (language: string): string => `a function of amendLibrary("${language}")`;

/** Tracks the calls to a site's own functions, and fingerprints its config. */
export interface SiteCode {
  /** Returns a version of a function that reports its calls. `name` describes it to the user. */
  wrap(name: string, code: Callback): Callback;
  /** Returns the fingerprint of the files and values that `pure()` lists for the named function. */
  declared(name: string): string;
  /** Returns the fingerprint of the config's settings and functions, or throws `Incomparable`. */
  settings(): string;
  /** Whether a pure function may have been given a collection outside any render. */
  isPrimed: boolean;
}

export interface SiteCodeOptions {
  tracker: Tracker;
  /** Returns the tracker of the data that pages share, or undefined if it has not started yet. */
  data(): SharedData | undefined;
  /** Returns a hash of a file or folder. */
  hashOf(path: string): string;
}

/** Wraps the functions in a registry, and has its template engines report each render. */
export function watchSiteCode(
  registry: Registry,
  { tracker, data, hashOf }: SiteCodeOptions,
): SiteCode {
  const wrapped = new WeakMap<Callback, Callback>();
  const declarations = new Map<string, Set<Required<PureOptions>>>();
  const fileHashes = new Map<string, string>();

  function register(name: string, declaration: Required<PureOptions>): string[] {
    const known = remember(declarations, name, () => new Set());
    if (!known.has(declaration)) fileHashes.delete(name);
    known.add(declaration);
    // SQLite keeps its latest changes in a second file.
    return declaration.files.map((it) => resolve(registry.root, it)).flatMap((
      it,
    ) => [it, `${it}-wal`]);
  }

  function wrap(name: string, code: Callback): Callback {
    if (wrapped.has(code)) return wrapped.get(code)!;
    const declaration = declarationOf(code);
    const files = declaration && register(name, declaration);

    let hasReadPages = false;
    const onPageRead = (): void => void (hasReadPages = true);

    function around<T>(call: () => T, args: unknown[] = []): T {
      const { render, declared } = tracker.context() ?? {};
      if (!render) tracker.version++;
      if (!declaration) {
        tracker.bailOut(undeclared(name));
        return declared ? tracker.run({ render }, call) : call();
      }
      // Any object argument may give access to a collection, except those of an `htmlTransformer`
      // step, which gets only markup and its context.
      const mayGetPages = name !== HTML_STEP &&
        args.some((it) => Object(it) === it && !(it instanceof Date));
      if (!render) return site.isPrimed ||= !args.every((it) => isSimple(it)), call();
      data()?.read(`pure\0${name}`);
      if (mayGetPages || hasReadPages) data()?.inherit();
      const result = tracker.run({ render, declared: "function", files, onPageRead }, call);
      // A returned function may fill or use the same caches as the function that returned it.
      const inspect = (value: unknown): unknown => {
        if (!render.reads || name === HTML_STEP || !data()!.holdsCode(value)) return value;
        render.hasPureCode = true;
        return data()!.inherit(), value;
      };
      return (result instanceof Promise ? result.then(inspect) : inspect(result)) as T;
    }

    const proxy: Callback = new Proxy(code, {
      apply: (it, self, args) => around(() => Reflect.apply(it, self, args), args),
      construct: (it, args, made) =>
        around(() => Reflect.construct(it, args, made === proxy ? it : made), args),
      get: (it, key) =>
        Object.prototype.propertyIsEnumerable.call(it, key)
          ? around(() => memberOf(it, key))
          : memberOf(it, key),
    });
    wrapped.set(code, proxy).set(proxy, proxy);
    return proxy;
  }

  /** Wraps the functions in a value, in place, and returns the value. */
  function wrapAll(name: string, value: unknown, seen = new Set<unknown>()): unknown {
    if (typeof value === "function") return wrap(name, value as Callback);
    if (seen.has(value)) return value;
    seen.add(value);
    if (value instanceof Map) {
      for (const [key, it] of value) value.set(key, wrapAll(`${name} "${key}"`, it, seen));
    } else if (Array.isArray(value) || isPlainObject(value)) {
      for (const [key, { value: it }] of Object.entries(Object.getOwnPropertyDescriptors(value))) {
        if (Object(it) === it) Reflect.set(value, key, wrapAll(name, it, seen));
      }
    }
    return value;
  }

  /**
   * Lists the site's code that extends a template language's engine, such as custom tags and
   * markdown-it plugins, each with a description for the user. `text` is the template's source.
   */
  function extensionsOf(language: string, text: string): [string, unknown][] {
    const { libraries, libraryAmendments, helpers, engineOptions, events } = registry;
    const listed = (name: string, list: unknown[]): [string, unknown][] =>
      list.filter(Boolean).map((it) => [name, it]);
    return [
      ...listed(`the library of setLibrary("${language}")`, [libraries.get(language)]),
      ...listed(
        amendmentName(language),
        libraryAmendments.map((it) => it.language === language && it.affects(text) && it.amend),
      ),
      ...helpers.filter((it) => it.kind === "tag" && it.language === language)
        .map(({ name, call }): [string, unknown] => [`the tag "${name}"`, call]),
      ...listed(`a function in the options of ${language}`, [
        holdsUndeclared(engineOptions[language]) && engineOptions[language],
      ]),
      ...listed(`a listener of eleventy.engine.${language}`, [
        ...events.listeners(`eleventy.engine.${language}`),
      ]),
      ...listed("a Nunjucks loader", language === "njk" ? registry.nunjucksLoaders : []),
    ];
  }

  for (const { kind, name, call } of registry.helpers) {
    wrap(`the ${kind === "paired" ? "shortcode" : kind} "${name}"`, call);
  }
  const names: Data = {
    transforms: "the transform",
    linters: "the linter",
    nunjucksGlobals: "the Nunjucks global",
    markdownHighlighter: "the Markdown highlighter",
    htmlSteps: HTML_STEP,
  };
  const keys = (): string[] => Object.keys(registry).filter((key) => !NOT_SETTINGS.has(key));
  for (const key of keys()) {
    Reflect.set(
      registry,
      key,
      wrapAll(names[key] ?? `a function in ${key}`, Reflect.get(registry, key)),
    );
  }
  wrapAll("a transform of the bundle", registry.bundles.options);
  for (const language of registry.languages.keys()) {
    for (const [name, it] of extensionsOf(language, "")) {
      if (declarationOf(it)) register(name, declarationOf(it)!);
    }
  }
  for (const { language, amend } of registry.libraryAmendments) {
    const declaration = declarationOf(amend);
    if (declaration) register(amendmentName(language), declaration);
  }

  registry.tracking = {
    wrap,
    bailOut: tracker.bailOut,
    template({ language, isTracked, text }, run) {
      const extensions = extensionsOf(language, text);
      // A JSX template's components run after its own function has returned.
      const hasOwnCode = extensions.length > 0 ||
        registry.languages.get(language)?.readsText === false;
      return (given) => {
        const render = tracker.context()?.render;
        if (!render) return run(given);
        if (!isTracked) tracker.bailOut(`${language} templates can run any code`);
        for (const [name, it] of extensions) {
          if (declarationOf(it)) data()?.read(`pure\0${name}`);
          else tracker.bailOut(undeclared(name));
        }
        const context: Context = { render, declared: hasOwnCode ? "library" : undefined };
        if (context.declared) data()?.inherit();
        return tracker.run(context, () => run(given));
      };
    },
  };

  const site: SiteCode = {
    wrap,
    isPrimed: false,
    declared(name) {
      const all = [...declarations.get(name) ?? []];
      const files = remember(fileHashes, name, () =>
        all.map((declaration) => {
          const missing = declaration.files.find((it) => !exists(resolve(registry.root, it)));
          if (missing) throw new Incomparable(`${name} names ${missing}, which doesn't exist`);
          if (holdsUndeclared(declaration.values)) {
            throw new Incomparable(undeclared(`a function that ${name} uses`));
          }
          return `(${register(name, declaration).map(hashOf)})`;
        }).join());
      // Other code may change the values between two pages, so they are checked each time.
      return files + all.map(({ values }) => values.length > 0 ? data()!.fingerprint(values) : "");
    },
    settings() {
      const { languages, libraries, libraryAmendments, helpers, bundles } = registry;
      const parts = {
        ...Object.fromEntries(keys().map((key) => [key, Reflect.get(registry, key)])),
        // These are compared for each page, where a value that can't be compared costs less.
        ...{ engineOptions: undefined, nunjucksGlobals: [...registry.nunjucksGlobals.keys()] },
        ...{ transforms: [...registry.transforms], linters: [...registry.linters], helpers },
        languages: [...languages].map(([name, it]) => [name, it.custom, it.tracked, it.aliasOf]),
        libraries: [...libraries].map(([name, it]) => [name, !declarationOf(it)]),
        amendments: libraryAmendments.map(({ language, amend }) => `${language} ${amend}`),
        bundles: bundles.options,
        locales: { ...registry.locales },
        // Removing `pure()` from a function must invalidate the pages that were stored with it.
        declared: [...declarations.keys()].filter((it) => !it.endsWith(" in data")),
        extensions: [...languages.keys()].flatMap((it) =>
          extensionsOf(it, "").map(([name]) => name)
        ),
      };
      return data()!.fingerprint(parts);
    },
  };
  return site;
}

/**
 * Whether a value is shallow plain data, such as a filter's options, and so holds no collection.
 */
function isSimple(value: unknown, depth = 0): boolean {
  if (Object(value) !== value || value instanceof Date) return true;
  const isPlain = !types.isProxy(value) && (Array.isArray(value) || isPlainObject(value));
  return isPlain && depth < 3 && Object.values(Object.getOwnPropertyDescriptors(value))
    .every((it) => !it.get && isSimple(it.value, depth + 1));
}
