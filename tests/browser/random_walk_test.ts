import { walk, WALK_SITE } from "./random_walk.ts";
import { browserSuite } from "./suite.ts";

browserSuite(WALK_SITE)("every step of a random walk ends as a fresh load does", walk);
