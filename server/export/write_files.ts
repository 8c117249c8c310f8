/** Only Deno's own file calls are used here: a worker starts faster without Node's. */

import type { Body } from "../../render/base/data.ts";
import { statOf } from "../../render/base/disk.ts";

/** One file of an export: its bytes, or the absolute path of the file that it is a copy of. */
export type Write = ({ body: Body } | { source: string }) & {
  path: string;
  /** Whether to stage it even if the output seems to have it. */
  force?: boolean;
};

/** Where the files go, as absolute paths. */
export interface Folders {
  stage: string;
  /** The output folder, if it exists. A file that it already has is not staged. */
  output?: string;
}

/** A function that writes files to the stage. It gives the message for each that it could not. */
export function createFileWriter({ stage, output }: Folders): (writes: Write[]) => string[] {
  const encoder = new TextEncoder();
  const room = new Uint8Array(256 * 1024);
  const folders = new Set([stage]);

  /** Good until the next call: most text is encoded into the same memory. */
  function bytesOf(body: Body): Uint8Array {
    if (typeof body !== "string") return body;
    const { read, written } = encoder.encodeInto(body, room);
    return read === body.length ? room.subarray(0, written) : encoder.encode(body);
  }

  function write(file: Write): void {
    const target = `${stage}/${file.path}`;
    if (output && !file.force && isUnchanged(file, `${output}/${file.path}`)) {
      // An earlier write to this path may have differed.
      if (sizeOf(target) !== undefined) Deno.removeSync(target);
      return;
    }
    const folder = target.slice(0, target.lastIndexOf("/"));
    if (!folders.has(folder)) Deno.mkdirSync(folder, { recursive: true });
    folders.add(folder);
    if ("source" in file) Deno.copyFileSync(file.source, target);
    else Deno.writeFileSync(target, bytesOf(file.body));
  }

  function isUnchanged(file: Write, existing: string): boolean {
    const size = sizeOf(existing);
    if (size === undefined || "source" in file && sizeOf(file.source) !== size) return false;
    const bytes = "source" in file ? Deno.readFileSync(file.source) : bytesOf(file.body);
    return bytes.length === size && Deno.readFileSync(existing).every((it, at) => it === bytes[at]);
  }

  return (writes) =>
    writes.flatMap((file) => {
      try {
        write(file);
        return [];
      } catch (error) {
        return `${file.path} can't be written: ${(error as Error).message}`;
      }
    });
}

function sizeOf(file: string): number | undefined {
  const found = statOf(file);
  return found?.isFile ? found.size : undefined;
}
