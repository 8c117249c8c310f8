/** The program and its bytecode on disk, beside Slinkit's source. All of it can be made again. */

import { fileURLToPath } from "node:url";

const VERSION = 1;

/** The folder of Slinkit's own modules. */
export const HOME: URL = new URL("../../", import.meta.url);

const FOLDER = fileURLToPath(new URL("./.slinkit/", HOME));

/** The absolute path of the script. Its first line is a comment that holds a `Header`. */
export const PROGRAM_FILE: string = `${FOLDER}program.js`;

/** Slinkit as one script. */
export interface Program {
  /** A hash of the code. V8 itself tells scripts apart only by their length. */
  id: string;
  code: string;
}

/** A file that went into the program: its path from `HOME`, when it was changed, and its hash. */
export type Input = [path: string, changed: number, hash: string];

interface Header {
  version: number;
  id: string;
  /** Of the code below the header. */
  length: number;
  inputs: Input[];
}

/** The saved program, unless it is damaged, of another version, or older than its source. */
export function readProgram(): Program | undefined {
  try {
    const code = Deno.readTextFileSync(PROGRAM_FILE);
    const end = code.indexOf("\n");
    const { version, id, length, inputs }: Header = JSON.parse(code.slice("//".length, end));
    const isWhole = version === VERSION && code.length === end + 1 + length;
    return isWhole && inputs.every(isUnchanged) ? { id, code } : undefined;
  } catch {
    // Whatever is missing or unreadable, the source still runs.
    return undefined;
  }
}

/** A host may not keep the times of files, so one that differs is only a reason to look closer. */
function isUnchanged([path, changed, hash]: Input): boolean {
  const file = `${FOLDER}../${path}`;
  return changeTimeOf(file) === changed || hashOf(Deno.readFileSync(file)) === hash;
}

/** When a file was last written to, in milliseconds. */
export function changeTimeOf(file: string): number {
  return Number(Deno.statSync(file).mtime);
}

/** The hash of an input. Node's module is loaded here, because an unchanged program needs none. */
export function hashOf(content: string | Uint8Array): string {
  return process.getBuiltinModule("node:crypto").createHash("sha1").update(content).digest("hex");
}

/** Replaces the saved program, if Slinkit's folder can be written to. */
export function saveProgram(body: string, inputs: Input[]): void {
  const header: Header = { version: VERSION, id: hashOf(body), length: body.length, inputs };
  replace(PROGRAM_FILE, [encode(`//${JSON.stringify(header)}\n${body}`)]);
}

/** The bytecode of this name, if it was made from this program. */
export function readBytecode({ id }: Program, name: string): Uint8Array | undefined {
  try {
    const bytes = Deno.readFileSync(bytecodeFile(name));
    const isOurs = new TextDecoder().decode(bytes.subarray(0, id.length)) === id;
    return isOurs ? bytes.subarray(id.length) : undefined;
  } catch {
    return undefined;
  }
}

/** Replaces the bytecode of this name, if Slinkit's folder can be written to. */
export function saveBytecode(
  { id }: Program,
  { name, bytes }: { name: string; bytes: Uint8Array },
): void {
  replace(bytecodeFile(name), [encode(id), bytes]);
}

function bytecodeFile(name: string): string {
  return `${FOLDER}program.${name}.bin`;
}

function encode(text: string): Uint8Array {
  return new TextEncoder().encode(text);
}

/** By a rename, since other commands may be reading the file. */
function replace(file: string, pieces: Uint8Array[]): void {
  const draft = `${file}.${Deno.pid}`;
  try {
    for (const [index, piece] of pieces.entries()) {
      Deno.writeFileSync(draft, piece, { append: index > 0 });
    }
    Deno.renameSync(draft, file);
  } catch {
    // A full disk must not fail the command.
  }
}
