import type { Config } from "../config/config.ts";
import type { Data } from "../base/data.ts";

/** YAML reads `yes` as text, and publishing a draft by mistake is worse than hiding a page. */
const YES: unknown[] = [true, "true", "yes"];

/** Leaves pages with `draft: true` out of everything but the dev server. */
export function drafts(config: Config): void {
  if (config.mode === "dev") return;
  config.addPreprocessor("drafts", "*", (data: Data) => isDraft(data) ? false : undefined);
}

/** Whether a page's data makes it a draft. */
export function isDraft({ draft }: Data): boolean {
  return YES.includes(draft);
}
