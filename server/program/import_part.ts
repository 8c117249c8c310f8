/**
 * Slinkit's modules take longer to load and compile than a small site takes to render. So
 * commands run them as one script, the program, with the bytecode that V8 made in an earlier run.
 */

import type { Script } from "node:vm";
import type { Loose } from "../../render/base/data.ts";
import {
  HOME,
  type Program,
  PROGRAM_FILE,
  readBytecode,
  readProgram,
  saveBytecode,
} from "./saved.ts";

/** How long a run that doesn't end goes on before its bytecode is saved, in ms. */
const WARM_UP = 3000;

/**
 * By command, whether it may write in Slinkit's folder, and whose bytecode it starts from. V8 takes
 * only bytecode that was made under the same flags.
 */
const USES: Record<string, Use | undefined> = {
  dev: { saves: true, bytecode: "dev" },
  export: { saves: true, bytecode: "export" },
  check: { saves: false, bytecode: "export" },
  build: { saves: true, bytecode: "serve" },
  serve: { saves: false, bytecode: "serve" },
};

/** The exports of cli/parts.ts. */
interface Parts {
  parts: Record<string, () => Promise<unknown>>;
}

interface Use {
  saves: boolean;
  bytecode: string;
}

/**
 * The exports of a module, by its path from Slinkit's folder. They come from the source where there
 * is no program, and with `trace`, so that stacks name the source.
 */
export async function importPart(
  path: string,
  { command, trace }: { command: string; trace: boolean },
): Promise<Loose> {
  const use = USES[command];
  if (!use) return await importSource(path);
  // The program would `require` it, which takes twice as long.
  await import("hono");
  const program = trace ? undefined : readProgram() ?? await makeProgram(use);
  const { parts }: Parts = program
    ? run(program, use)
    : await importSource("./server/cli/parts.ts");
  return await parts[path]!();
}

/** By a path that is no literal, or Deno would read the module and its imports at every start. */
function importSource(path: string): Promise<Loose> {
  return import(new URL(path, HOME).href);
}

async function makeProgram({ saves }: Use): Promise<Program | undefined> {
  if (!saves) return undefined;
  try {
    return await (await importSource("./server/program/make_program.ts")).makeProgram();
  } catch {
    // Slinkit may be where we can't write, or lack esbuild. A fault in the source shows as it loads.
    return undefined;
  }
}

function run(program: Program, { bytecode, saves }: Use): Parts {
  const cachedData = readBytecode(program, bytecode);
  const script = new (process.getBuiltinModule("node:vm").Script)(program.code, {
    filename: PROGRAM_FILE,
    cachedData,
    importModuleDynamically: (specifier, _, attributes) =>
      import(specifier, { with: attributes as ImportAttributes }),
  });
  if (saves && (!cachedData || script.cachedDataRejected)) saveWhenWarm(script, program, bytecode);

  const module = { exports: {} as Parts };
  const require = process.getBuiltinModule("node:module").createRequire(import.meta.url);
  script.runInThisContext()(module, require, metaOf);
  return module.exports;
}

/** What `import.meta` would be in a source file. */
function metaOf(path: string): Partial<ImportMeta> {
  const url = new URL(path, HOME);
  const dirname = process.getBuiltinModule("node:url").fileURLToPath(new URL(".", url));
  return { url: url.href, dirname, resolve: import.meta.resolve };
}

/** V8 compiles a function when it is first called, so the bytecode is worth most after a run. */
function saveWhenWarm(script: Script, program: Program, name: string): void {
  function save(): void {
    removeEventListener("unload", save);
    if (Deno.exitCode === 0) saveBytecode(program, { name, bytes: script.createCachedData() });
  }
  addEventListener("unload", save);
  process.getBuiltinModule("node:timers").setTimeout(save, WARM_UP).unref();
}
