import { walk, WALK_SITE } from "../../browser/random_walk.ts";

/** The random walk. */
export function walkCases(test) {
  test("every step of a random walk ends as a fresh load does", WALK_SITE, walk);
}
