/** Where a site that was made for a version of Eleventy needs other behaviour than Slinkit's own. */

import { SiteError } from "../base/site_error.ts";
import type { Registry } from "../registry/registry.ts";
import { roundOrder } from "./round_order.ts";

/** What one major version of Eleventy does. */
interface Version {
  /** Laid over the registry before the config runs. */
  settings: Partial<Registry>;
  /** The languages that make a file a page, beyond those of every version. */
  formats: string[];
}

const ELEVENTY_3: Version = {
  settings: {
    unreadyContentThrows: true,
    rendersContentInOrder: true,
    showsPrefixAsWritten: true,
    makesCopyFolders: true,
    awaitsStrayWork: true,
    linksPlainSheets: false,
    usesPostcssConfig: false,
    warnsOfStrayFiles: false,
  },
  formats: [],
};

const ELEVENTY_2: Version = {
  settings: {
    ...ELEVENTY_3.settings,
    splitsTagsAtCommas: false,
    indexOrder: roundOrder,
    contentAlias: "layoutContent",
    htmlPassIsLast: true,
    translatesLaterPages: false,
    allowMissingExtensions: true,
    freezeReservedData: false,
  },
  formats: ["ejs", "hbs", "mustache", "haml", "pug"],
};

/** Makes a site behave as under a major version of Eleventy, or else the nearest that we know. */
export function useVersion(registry: Registry, major: number): void {
  const { settings, formats } = major < 3 ? ELEVENTY_2 : ELEVENTY_3;
  Object.assign(registry, settings);
  for (const format of formats) {
    registry.templateFormats.add(format);
    if (registry.languages.has(format)) continue;
    const hint = `Install @11ty/eleventy-plugin-${format}, and add it with addPlugin.`;
    const load = () =>
      Promise.reject(new SiteError(`Slinkit has no ${format} built in.`, { hint }));
    registry.languages.set(format, { load });
  }
}
