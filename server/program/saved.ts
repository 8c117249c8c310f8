/** The program and its bytecode on disk, beside Slinkit's source. All of it can be made again. */

import { fileURLToPath } from "node:url";
import { replaceFile } from "../../render/base/disk.ts";

const VERSION = 1;

/** The folder of Slinkit's own modules. */
export const HOME: URL = new URL("../../", import.meta.url);

const ROOT = fileURLToPath(HOME);

/** The absolute path of the script. Its first line is a comment that holds a `Header`. */
export const PROGRAM_FILE: string = `${ROOT}.slinkit/program.js`;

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
  const file = ROOT + path;
  return changeTimeOf(file) === changed || hashOf(Deno.readFileSync(file)) === hash;
}

/** When a file was last written to, in milliseconds. */
export function changeTimeOf(file: string): number {
  return Number(Deno.statSync(file).mtime);
}

/** A hash. Node's module is loaded here, because dev has to start its worker first. */
export function hashOf(content: string | Uint8Array): string {
  return process.getBuiltinModule("node:crypto").hash("sha1", content);
}

/** Replaces the saved program, if Slinkit's folder can be written to. */
export function saveProgram(body: string, inputs: Input[]): void {
  const header: Header = { version: VERSION, id: hashOf(body), length: body.length, inputs };
  trySaving(PROGRAM_FILE, `//${JSON.stringify(header)}\n`, body);
}

/** The bytecode of this name, if it is whole and was made from this program. */
export function readBytecode(program: Program, name: string): Uint8Array | undefined {
  try {
    const file = Deno.readFileSync(bytecodeFile(name));
    const end = file.indexOf("\n".charCodeAt(0)) + 1;
    const [label, bytes] = [file.subarray(0, end), file.subarray(end)];
    return new TextDecoder().decode(label) === labelOf(program, bytes) ? bytes : undefined;
  } catch {
    return undefined;
  }
}

/** Replaces the bytecode of this name, if Slinkit's folder can be written to. */
export function saveBytecode(
  program: Program,
  { name, bytes }: { name: string; bytes: Uint8Array },
): void {
  trySaving(bytecodeFile(name), labelOf(program, bytes), bytes);
}

/** The line above some bytecode. V8 would run damaged bytes, and crash. */
function labelOf({ id }: Program, bytes: Uint8Array): string {
  return `${VERSION} ${id} ${hashOf(bytes)}\n`;
}

function bytecodeFile(name: string): string {
  return `${ROOT}.slinkit/program.${name}.bin`;
}

function trySaving(file: string, ...parts: (string | Uint8Array)[]): void {
  try {
    replaceFile(file, ...parts);
  } catch {
    // A full disk must not fail the command.
  }
}
