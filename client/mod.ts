/** The shell's entry point, which sites import as `slinkit/client`. */

export type { Manifest } from "./protocol.ts";
