import { plainPage } from "../output/plain_page.ts";

const MEGABYTES = 10;

/** The largest request body that a site's own routes are given. */
export const MAX_REQUEST_BYTES = MEGABYTES * 1024 * 1024;

/** The answer to a larger one. */
export function tooLarge(): Response {
  return plainPage(413, {}, `The limit on a request's size is ${MEGABYTES} MB.`);
}
