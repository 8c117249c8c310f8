import { Buffer } from "node:buffer";
import * as fs from "node:fs";
import { dirname, join } from "node:path";
import type { Body } from "../../render/config/registry.ts";
import { SiteError } from "../../render/site_error.ts";

/**
 * The files of an export, kept apart from the output folder until all are made. A file that the
 * output already has with the same bytes is not written at all.
 */
export interface Stage {
  /** The folder that holds the new and changed files. */
  folder: string;
  /** Every path of the export, changed or not. */
  paths: Set<string>;
  write(path: string, body: Body): void;
  copy(path: string, source: string): void;
  /** What was last written to a path. */
  read(path: string): string;
}

/** An empty stage in `folder`, for an export to `output`. */
export function createStage(folder: string, output: string): Stage {
  fs.rmSync(folder, { recursive: true, force: true });
  fs.mkdirSync(folder, { recursive: true });
  const hasOutput = fs.existsSync(output);
  const paths = new Set<string>();
  const parents = new Set(["."]);
  const staged = new Set<string>();
  const folders = new Set([folder]);

  function isUnchanged(path: string, size: number, bytes: () => Uint8Array): boolean {
    const file = join(output, path);
    if (!fs.existsSync(file) || fs.statSync(file).size !== size) return false;
    return fs.statSync(file).isFile() && fs.readFileSync(file).equals(bytes());
  }

  function claim(path: string): void {
    let clash = parents.has(path) && path;
    for (let parent = dirname(path); !parents.has(parent); parent = dirname(parent)) {
      if (paths.has(parent)) clash = parent;
      parents.add(parent);
    }
    if (clash) {
      throw new SiteError(`The export would need ${clash} as both a file and a folder.`, {
        hint: "Change one `permalink`. One that ends in / makes a folder with an index.html.",
      });
    }
    paths.add(path);
  }

  function place(path: string, { unchanged }: { unchanged: boolean }): string | undefined {
    const file = join(folder, path);
    claim(path);
    if (unchanged) {
      if (staged.delete(path)) fs.rmSync(file);
      return undefined;
    }
    if (!folders.has(dirname(file))) fs.mkdirSync(dirname(file), { recursive: true });
    folders.add(dirname(file));
    staged.add(path);
    return file;
  }

  return {
    folder,
    paths,
    write(path, body) {
      const bytes = typeof body === "string" ? Buffer.from(body) : body;
      const file = place(path, {
        unchanged: hasOutput && isUnchanged(path, bytes.length, () => bytes),
      });
      if (file) fs.writeFileSync(file, bytes);
    },
    copy(path, source) {
      const unchanged = hasOutput &&
        isUnchanged(path, fs.statSync(source).size, () => fs.readFileSync(source));
      const file = place(path, { unchanged });
      if (file) fs.copyFileSync(source, file);
    },
    read: (path) => fs.readFileSync(join(staged.has(path) ? folder : output, path), "utf8"),
  };
}
