import { createHash } from "node:crypto";

/** A short name for some content. Hexadecimal, because hosts ignore the case of file names. */
export function contentHash(content: string | Uint8Array): string {
  return createHash("sha1").update(content).digest("hex").slice(0, 12);
}
