/** The names of files that can be imported as code. */
export const CODE = /\.[cm]?[jt]sx?$/i;

/** What the site's modules depend on. */
export interface ModuleGraph {
  /** The absolute paths of the modules. */
  files: Pick<Set<string>, "has">;
  /** The names of the changed files that they have read. */
  names: Set<string>;
}
