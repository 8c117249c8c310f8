import { hash } from "node:crypto";

/** A short name for some content. Hexadecimal, because hosts ignore the case of file names. */
export function contentHash(content: string | Uint8Array): string {
  return hash("sha1", content).slice(0, 12);
}
