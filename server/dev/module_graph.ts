import { readFileSync, statSync } from "node:fs";
import { basename, dirname, resolve } from "node:path";
import { remember } from "../../render/base/memo.ts";
import { findImport, type ImportSettings, importSettings } from "../../render/config_file.ts";
import { attempt } from "./file_state.ts";

/** The names of files that can be imported as code. */
export const CODE = /\.[cm]?[jt]sx?$/i;

/** What `require` tries after a path, beside what `import` does. */
const ENDINGS = [".json", "/index.json"];

const REACHES_OUT =
  /\b(from|import)\s*["'](?!\.\.?\/|slinkit["'])|\b(require|import)\s*\(|fetch\s*\(|\b(Deno|getBuiltinModule|rawInput|template)\b/i;

/** What some modules may depend on. It errs towards too much, which costs only a restart. */
export interface ModuleGraph {
  /** The absolute paths of the modules, and of the code and JSON that they name by a path or an alias. */
  files: Set<string>;
  /** The last part of every quoted text in them: the names of files that they may read. */
  names: Set<string>;
  /** Whether they use no package, file, network or page source: only the data that they are given. */
  isSelfContained: boolean;
}

/** Follows the quoted paths in modules. The runtime has no list of what it has imported. */
export function traceModules(entries: string[]): ModuleGraph {
  const graph: ModuleGraph = {
    files: new Set(entries.filter(isFile)),
    names: new Set(),
    isSelfContained: true,
  };
  const byFolder = new Map<string, ImportSettings>();
  for (const file of graph.files) {
    if (!CODE.test(file)) continue;
    const code = readFileSync(file, "utf8");
    const settings = remember(byFolder, dirname(file), () => importSettings(dirname(file)));
    if (REACHES_OUT.test(code)) graph.isSelfContained = false;
    for (const [text] of code.matchAll(/(?<=["'`])[^"'`\n]+(?=["'`])/g)) {
      graph.names.add(basename(text));
      const found = attempt(() => findImport(text, file, settings) ?? findRequired(text, file));
      if (found && (CODE.test(found) || found.endsWith(".json"))) graph.files.add(found);
    }
  }
  return graph;
}

function findRequired(text: string, file: string): string | undefined {
  if (!/^\.\.?\//.test(text) || text.includes("node_modules")) return undefined;
  return ENDINGS.map((ending) => resolve(dirname(file), text + ending)).find(isFile);
}

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    // Quoted text need not be a path that the system accepts.
    return false;
  }
}
