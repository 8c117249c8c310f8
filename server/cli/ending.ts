import type { Behavior } from "../../render/registry/registry.ts";

/** Whether the process ends with its command, or once nothing is left running. */
export type Ending = "exit" | "drain";

/** A site may start work that it doesn't wait for, such as resizing images. */
export function endingFor({ awaitsStrayWork }: Behavior): Ending {
  return awaitsStrayWork ? "drain" : "exit";
}
