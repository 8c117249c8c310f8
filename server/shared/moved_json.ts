import { type Partial, PROTOCOL } from "../../client/protocol.ts";
import { encodePath } from "../../render/base/url_path.ts";

/** Returns the JSON that tells the shell that a page has moved to this decoded URL path. */
export function movedJson(path: string): string {
  return JSON.stringify({ slinkit: PROTOCOL, moved: encodePath(path), text: [] } satisfies Partial);
}
