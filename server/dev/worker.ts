/** The thread that runs a site's code. Ending it is the only way to forget what that imported. */

import { importPart } from "../program/import_part.ts";

await importPart("./server/dev/site_host.ts", { command: "dev", trace: self.name === "trace" });
