import { declareCases } from "./cases/mod.ts";
import { FIREFOX } from "./drivers/firefox.ts";
import { suiteFor } from "./suite.ts";

declareCases(suiteFor(FIREFOX));
