import { resolve } from "node:path";
import type { Data, Loose } from "../base/data.ts";
import { type ErrorDetails, SiteError } from "../base/site_error.ts";
import type { Directories } from "../registry/folders.ts";
import type { Registry } from "../registry/registry.ts";
import type { Mode } from "../registry/run.ts";
import type { Settings } from "./settings.ts";
import type { AddListener } from "./site_events.ts";

/** The config methods for the site as a whole: its folders, its events and its messages. */
export interface SiteApi<Lax = Loose> {
  /** The absolute path of the site's folder. */
  readonly root: string;
  /** The command that loaded the site: `dev`, `serve`, `export` or `build`. */
  readonly mode: Mode;
  /** The site's folders. They are final once the config function has returned. */
  readonly directories: Directories;
  /** The folders as the config wrote them. It is set once the config function has returned. */
  dir?: Data;
  /** The URL path that the site lives under. It is final once the config function has returned. */
  readonly pathPrefix: string;
  /** Sets the folder that holds the pages. Default: the site's folder. */
  setInputDirectory(folder: string): void;
  /** Sets the folder to export to. Default: `_site`. */
  setOutputDirectory(folder: string): void;
  /** Sets the folder of the data that every page has, below the input folder. Default: `_data`. */
  setDataDirectory(folder: string): void;
  /** Sets the folder of included templates, below the input folder. Default: `_includes`. */
  setIncludesDirectory(folder: string): void;
  /**
   * Sets the layouts folder, below the input folder. Default: `_layouts`, or the includes folder in
   * an Eleventy site.
   */
  setLayoutsDirectory(folder: string): void;
  /**
   * Sets the extensions that make a file a page, as a list or a string with commas. Files with a
   * listed extension that is no template language are copied.
   */
  setTemplateFormats(formats: string | string[]): void;
  /** Sets whether only errors and warnings are printed, as with `--quiet`. Default: false. */
  setQuietMode(quiet: boolean): void;
  /**
   * Adds a listener, which may be async, for an event such as `eleventy.before` (before pages are
   * read) or `eleventy.after` (after an export). A site may emit events of its own too.
   */
  on: AddListener<Lax>;
  /** Adds a listener that is called only the first time that an event is emitted. */
  once: AddListener<Lax>;
  /** Calls an event's listeners with `args`, and resolves to their results. */
  emit(event: string, ...args: unknown[]): Promise<unknown[]>;
  /**
   * Sets whether an event's listeners run together or one after another. Default: `parallel`, or
   * `sequential` in an Eleventy 4 site.
   */
  setEventEmitterMode(mode: "parallel" | "sequential"): void;
  /**
   * Prints a warning once, without stopping the command. `fault` may give a `hint`, and a `file`
   * relative to the site's folder.
   */
  warn(message: string, fault?: ErrorDetails): void;
}

/** Creates the config's site-wide methods. Settings given through them go into `assigned`. */
export function siteApi(registry: Registry, assigned: Settings): SiteApi {
  const { events } = registry;
  const folderSetter = (name: keyof Directories) => (folder: string): void => {
    if (Object.isFrozen(assigned)) {
      throw new SiteError(`A plugin can't set the ${name} folder: others have already read it.`, {
        hint: "Set it in the config function, or add the plugin with `{ immediate: true }`.",
      });
    }
    assigned.dir = { ...assigned.dir, [name]: folder };
  };
  return {
    root: registry.root,
    mode: registry.mode,
    directories: registry.dirs,
    get pathPrefix() {
      return registry.showsPrefixAsWritten && registry.given.pathPrefix || registry.pathPrefix;
    },
    set pathPrefix(_) {
      // Some Eleventy configs assign to `pathPrefix`. Eleventy ignores that, and so does Slinkit.
    },
    setInputDirectory: folderSetter("input"),
    setOutputDirectory: folderSetter("output"),
    setDataDirectory: folderSetter("data"),
    setIncludesDirectory: folderSetter("includes"),
    setLayoutsDirectory: folderSetter("layouts"),
    // `assigned` is frozen before plugins run, so a plugin's call is ignored, as in Eleventy.
    setTemplateFormats: (formats) => void Reflect.set(assigned, "templateFormats", formats),
    setQuietMode: (quiet) => void (registry.quiet = Boolean(quiet)),
    on: events.on,
    once: events.once,
    emit: events.emit,
    setEventEmitterMode: (mode) => void (events.sequential = mode === "sequential"),
    warn(message, fault = {}) {
      const file = fault.file && resolve(registry.root, fault.file);
      registry.warn(new SiteError(message, { ...fault, file }));
    },
  };
}
