const JUNK = [
  // Editors' backups, swap files and locks.
  /~$|(^|\/)(\.[^/]*\.sw[a-p]|\.#[^/]*|#[^/]*#)$|___jb_(tmp|old)___$/,
  // What file managers leave in a folder.
  /(^|\/)(\.DS_Store|\._[^/]*|(eh)?thumbs\.db|desktop\.ini|Icon\r|npm-debug\.log)$/,
];
const IS_JUNK = new RegExp(JUNK.map(({ source }) => source).join("|"), "i");

/** Whether an editor or the system made a file. Eleventy publishes `.bak` and `.orig` files. */
export function isJunk(path: string, { tidyFiles }: { tidyFiles?: boolean } = {}): boolean {
  return IS_JUNK.test(path) || tidyFiles === true && /\.(bak|orig|sw[m-p])$/i.test(path);
}
