/** The thread that runs a site's code. Ending it is the only way to forget what that imported. */

import { hostSite } from "./site_host.ts";

hostSite(self);
