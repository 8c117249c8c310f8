/** The thread that runs a site's code. Ending it is the only way to forget what that imported. */

import { importPart } from "../program/import_part.ts";

// A message that comes while nothing listens is lost.
const early: unknown[] = [];
const keep = ({ data }: MessageEvent): unknown => early.push(data);
addEventListener("message", keep);

const { hostSite }: typeof import("./site_host.ts") = await importPart(
  "./server/dev/site_host.ts",
  { command: "dev", trace: self.name === "trace" },
);

removeEventListener("message", keep);
hostSite(self);
for (const data of early) dispatchEvent(new MessageEvent("message", { data }));
