/** Traces: what each render read and produced, as stored in the cache and sent between threads. */

import type { ErrorDetails } from "../base/site_error.ts";

/** The location of stored bytes in a pack file, and their hash. */
export type PackEntry = [pack: string, at: number, length: number, hash: string];

/** Bytes in a pack file, or the bytes themselves, as a worker sends them. */
export type Stored = PackEntry | Uint8Array<ArrayBuffer>;

/** One render of a page's content, or of its layouts and transforms. Empty lists are omitted. */
export interface Trace {
  /** The hash of the page's templates and data, and of the values of `reads`. */
  inputs: string;
  /** The keys of the shared values that the render read. See shared_data.ts. */
  reads?: string[];
  /** Maps each stylesheet or script lookup to the hash of its result. */
  assets?: Record<string, string>;
  /** The output paths of the files that the render generated. */
  generated?: string[];
  warnings?: (ErrorDetails & { message: string })[];
  output: Stored;
  /** The files that an export made of a finished page's `output`. */
  written?: Written;
}

/** The files of one page in the output folder, as an export left them. */
export interface Written {
  /** The names of the shared dictionaries that the page was packed with, if it has a partial. */
  dictionaries?: string;
  /** Each file's output path, and its size, times and inode. */
  stamps: [path: string, stamp: string][];
}

/** The reusable renders of one export or one worker. */
export interface Renders {
  /** The traces, keyed by the step and the page's id, as in "content ./about.md /about/". */
  traces: Map<string, Trace>;
  /**
   * The bytes of the files that these renders generated, such as resized images, by output path.
   */
  generated: Map<string, Stored>;
}

export function emptyRenders(): Renders {
  return { traces: new Map(), generated: new Map() };
}
