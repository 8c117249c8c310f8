import type { Engines } from "../engines/engines.ts";
import type { Routing } from "../registry/route_rules.ts";
import type { Templates } from "../source/templates.ts";

/** What a site is indexed with. It outlasts a change to a page or a data file. */
export interface Indexing {
  registry: Routing;
  engines: Engines;
  templates: Templates;
}
