// @ts-self-types="./mod.ts"

import { requireSource } from "../base/require_source.ts";

/** What `@11ty/eleventy` means in a site's code: mod.ts, of the copy of Slinkit that is running it. */
const running = globalThis[Symbol.for("slinkit.eleventy")] ??
  requireSource(new URL("./mod.ts", import.meta.url));

export const {
  BundlePlugin,
  Eleventy,
  EleventyEdgePlugin,
  EleventyHtmlBasePlugin,
  EleventyI18nPlugin,
  EleventyRenderPlugin,
  EleventyServerless,
  EleventyServerlessBundlerPlugin,
  HtmlBasePlugin,
  I18nPlugin,
  IdAttributePlugin,
  InputPathToUrlTransformPlugin,
  RenderPlugin,
} = running;

export default Eleventy;
