import type { Registry } from "../../render/registry/registry.ts";

/** Whether the process ends with its command, or once nothing is left running. */
export type Ending = "exit" | "drain";

/** An Eleventy site may start work that it doesn't wait for, such as resizing images. */
export function endingFor(registry: Registry): Ending {
  return registry.isEleventy ? "drain" : "exit";
}
