import { posix } from "node:path";
import { SiteError } from "../../../render/base/site_error.ts";
import { DENO_SETTINGS } from "../../packaging/deno_settings.ts";
import { editJson, type JsonEditor } from "./edit_json.ts";
import { deployBlock, honoImport, IMPORTS, LIB, type TaskName, tasksFor } from "./project_files.ts";
import { VENDOR } from "./vendored_files.ts";

/** The `deps` task of release 0.1.0, whose copy had a node_modules of its own. */
const FIRST_DEPS = `cd ${VENDOR} && deno install --quiet`;

/** A site's deno.json after an upgrade. */
export interface UpgradedConfig {
  text: string;
  /** The keys that were added or changed. */
  keys: string[];
  nameOf: TaskName;
}

/**
 * Adds the settings that this release needs to a deno.json, and leaves the rest unchanged. `isNew`
 * says that the site had no vendored copy before, and `ownsHono` that its package.json names Hono.
 */
export function upgradeDenoJson(
  text: string,
  { file, isNew, ownsHono }: { file: string; isNew: boolean; ownsHono: boolean },
): UpgradedConfig {
  const editor = editJson(text, file);
  const { value: old } = editor;
  const keys = new Set<string>();
  const set: JsonEditor["set"] = (path, value) => {
    keys.add(path.slice(0, 2).filter((step) => step !== -1).join("."));
    editor.set(path, value);
  };
  const include = (path: string[], list: unknown, items: string[]): void => {
    if (!Array.isArray(list)) return set(path, items);
    const has = (item: string): boolean => list.some((it) => isSamePath(String(it), item));
    for (const item of items) if (!has(item)) set([...path, -1], item);
  };

  if (old.importMap && !old.imports) {
    throw new SiteError(
      "Slinkit's names can't be added beside `importMap`, so nothing was changed.",
      {
        file,
        hint: `Move the \`imports\` of ${old.importMap} into this file, and run upgrade again.`,
      },
    );
  }
  if (![true, "auto", "manual"].includes(old.nodeModulesDir)) {
    set(["nodeModulesDir"], DENO_SETTINGS.nodeModulesDir);
  }
  include(["unstable"], old.unstable, DENO_SETTINGS.unstable);
  const members = old.workspace?.members;
  include(members ? ["workspace", "members"] : ["workspace"], members ?? old.workspace, [
    `./${VENDOR}`,
  ]);
  for (const [name, path] of Object.entries(IMPORTS)) {
    const now = old.imports?.[name];
    if (now === undefined || now !== path && isInCopy(now)) set(["imports", name], path);
  }
  // With "auto", Deno lets a site import only the packages that it names itself.
  if ([true, "auto"].includes(old.nodeModulesDir) && !old.imports?.hono && !ownsHono) {
    set(["imports", "hono"], honoImport());
  }

  const nameOf = taskNames(old.tasks ?? {}, isNew);
  for (const [name, task] of Object.entries(tasksFor(nameOf))) {
    // Don't restore a task that the user has removed or edited.
    if (isNew ? !old.tasks?.[nameOf(name)] : old.tasks?.[name] === FIRST_DEPS) {
      set(["tasks", nameOf(name)], task);
    }
  }
  if (isNew && !old.deploy) set(["deploy"], deployBlock(nameOf));
  // Add `lib` only to existing `compilerOptions`: creating them would make Deno ignore
  // tsconfig.json.
  if (isNew && old.compilerOptions && !old.compilerOptions.lib) {
    set(["compilerOptions", "lib"], LIB);
  }
  return { text: editor.text(), keys: [...keys], nameOf };
}

/** Whether an import map's entry leads into the site's copy of Slinkit. */
export function isInCopy(target: unknown): boolean {
  return posix.normalize(String(target)).startsWith(`${VENDOR}/`);
}

/**
 * Returns a function that names our tasks. If the site already uses a name, ours is `slinkit:NAME`.
 */
function taskNames(tasks: Record<string, unknown>, isNew: boolean): TaskName {
  const ours = tasksFor(String);
  return (name) => {
    const task = JSON.stringify(tasks[name]);
    const isTaken = isNew && task && !task.includes(VENDOR) && task !== JSON.stringify(ours[name]);
    return isTaken || tasks[`slinkit:${name}`] ? `slinkit:${name}` : name;
  };
}

function isSamePath(a: string, b: string): boolean {
  return posix.join(a, ".") === posix.join(b, ".");
}
