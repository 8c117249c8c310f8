/** A Pug template as JavaScript. Its paths are relative to the site's folder, which may move. */
export interface Translation {
  /** Declares `template`, which reports an error to `pug_fail` with the file and line. */
  code: string;
  /** By included file, the one that included it. */
  includers: Record<string, string>;
  /** Whether a `:filter` had a part in the code. */
  usesFilters: boolean;
}

/** The files that lead to an included one, outermost first. */
export function wayTo(path: string, includers: Translation["includers"]): string[] {
  const way: string[] = [];
  for (let at = includers[path]; at && !way.includes(at); at = includers[at]) way.unshift(at);
  return way;
}
