import { declareCases } from "./cases/mod.ts";
import { WEBKIT } from "./drivers/webkit.ts";
import { suiteFor } from "./suite.ts";

declareCases(suiteFor(WEBKIT));
