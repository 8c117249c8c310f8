import { isAbsolute, relative } from "node:path";
import { fileURLToPath } from "node:url";

const BRAND = Symbol.for("slinkit.SiteError");

/** Where a fault in a site is, and how to mend it. */
export interface Fault {
  /** The absolute path of the file at fault. */
  file?: string;
  /** Counted from 1 at the top of the file, front matter included. */
  line?: number;
  /** Counted from 1. */
  column?: number;
  /** What to do about it, as a sentence. */
  hint?: string;
  /** The error that a library or the site's own code threw. */
  cause?: unknown;
}

/** Where some text is: its file, and how many lines stand above it there. */
interface Within {
  file: string;
  lineOffset?: number;
}

/** A fault in the site, as opposed to one in Slinkit: shown with its place and without a stack. */
export class SiteError extends Error {
  override name = "SiteError";
  readonly file?: string;
  readonly line?: number;
  readonly column?: number;
  readonly hint?: string;
  /** The files that were being rendered, from the page to the one that led to the fault. */
  chain: string[] = [];

  /** A site's code may have imported another copy of Slinkit than the one that runs it. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    if (!Object.hasOwn(this.prototype, BRAND)) return super[Symbol.hasInstance](value);
    return value instanceof Error && BRAND in value;
  }

  static {
    Object.defineProperty(this.prototype, BRAND, { value: true });
  }

  constructor(message: string, fault: Fault = {}) {
    super(message, { cause: fault.cause });
    this.file = fault.file;
    this.line = fault.line;
    this.column = fault.column;
    this.hint = fault.hint;
  }
}

/** The message of anything that can be thrown. */
export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Blames a thrown value on a file, at the line that its stack gives there, unless it has a place. */
export function toSiteError(error: unknown, file: string): SiteError {
  if (error instanceof SiteError && error.file) return error;
  const hint = error instanceof SiteError ? error.hint : hintForName(error);
  return new SiteError(messageOf(error), { file, ...placeIn(file, error), hint, cause: error });
}

/** `tsx` lends these names to a file that has `import`, and Deno does not. */
function hintForName(error: unknown): string | undefined {
  const [, name] = /^__(dirname|filename) is not defined/.exec(messageOf(error)) ?? [];
  return name && `This file runs as an ES module. Write import.meta.${name}.`;
}

/** The line and column of an offset into some text. */
export function placeAt(text: string, offset: number): { line: number; column: number } {
  const lines = text.slice(0, offset).split(/\r\n?|\n/);
  return { line: lines.length, column: lines.at(-1)!.length + 1 };
}

/** Puts an error from a parser, which knows only a line of its text, into the file that holds it. */
export function inFile(error: unknown, { file, lineOffset = 0 }: Within): SiteError {
  if (!(error instanceof SiteError) || error.file) return toSiteError(error, file);
  const { message, line, column, hint, cause } = error;
  return new SiteError(message, { file, line: line && line + lineOffset, column, hint, cause });
}

function placeIn(file: string, error: unknown): Fault {
  const trace = error instanceof Error ? `${error.message}\n${error.stack}` : "";
  for (const [, path, line, column] of trace.matchAll(/((?:file:\/\/)?\/[^\n()]+?):(\d+):(\d+)/g)) {
    if ((path!.startsWith("file:") ? fileURLToPath(path!) : path) === file) {
      return { line: Number(line), column: Number(column) };
    }
  }
  return {};
}

/** Writes an error for a person: place, message and hint, with paths relative to `base`. */
export function formatError(error: unknown, base: string): string {
  if (!(error instanceof SiteError)) {
    return error instanceof Error ? error.stack ?? error.message : String(error);
  }
  const file = error.file && isAbsolute(error.file) ? relative(base, error.file) : error.file;
  const place = [file, error.line, error.line && error.column].filter(Boolean).join(":");
  const summary = place ? `${place}: ${error.message}` : error.message;
  return error.hint ? `${summary}\n  ${error.hint}` : summary;
}
