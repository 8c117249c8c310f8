import { declareCases } from "./cases/mod.ts";
import { CHROMIUM } from "./drivers/chromium.ts";
import { suiteFor } from "./suite.ts";

declareCases(suiteFor(CHROMIUM));
