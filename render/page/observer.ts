import type { Assets } from "../assets/assets.ts";
import type { Engines } from "../engines/engines.ts";
import type { Registry } from "../registry/registry.ts";
import type { Render } from "../registry/templating.ts";
import type { Index } from "../routes/index_site.ts";
import type { PeekContent } from "../routes/item.ts";
import type { Page } from "../routes/page.ts";
import type { Contents } from "./contents.ts";

type Compile = (page: Page) => Promise<Render>;

/** Stands between the parts of a site as they are put together, to record what passes. */
export interface Observer {
  /** Whether another thread has told the site's listeners of the start. */
  follows?: boolean;
  /** The config and its first listeners have run. */
  started<T extends { registry: Registry; engines: Engines }>(project: T): T;
  /** `finish` adds the steps that follow a content's template, which are never kept. */
  content(compile: Compile, finish: (compile: Compile) => Compile): Compile;
  peek(peek: PeekContent): PeekContent;
  assets(assets: Assets): Assets;
  indexed(index: Index, contents: Contents): void;
}

/** An observer that changes nothing. */
export const NO_OBSERVER: Observer = {
  started: (project) => project,
  content: (compile, finish) => finish(compile),
  peek: (peek) => peek,
  assets: (assets) => assets,
  indexed() {},
};
