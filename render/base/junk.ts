const JUNK = [
  // Editors' backups, swap files and locks.
  /~$|(^|\/)(\.[^/]*\.sw[a-p]|\.#[^/]*|#[^/]*#)$|___jb_(tmp|old)___$/,
  // What file managers leave in a folder.
  /(^|\/)(\.DS_Store|\._[^/]*|(eh)?thumbs\.db|desktop\.ini|Icon\r|npm-debug\.log)$/,
];
const IS_JUNK = new RegExp(JUNK.map(({ source }) => source).join("|"), "i");

/** What Dropbox, Nextcloud, Syncthing, Synology Drive and Git's merge tools call the loser. */
const CONFLICT =
  /\([^()/]*([Cc]onflicted [Cc]opy|[Cc]ase [Cc]onflict|SFConflict|in Konflikt stehende|copie en conflit|copia en conflicto)[^()/]*\)|\.sync-conflict-\d|_conflict-\d{8}|-\d{4}_(Case)?Conflict\.|[._](BACKUP|BASE|LOCAL|REMOTE)[._]\d+\./;

/** Whether a sync or merge tool made a file, to keep edits that it could not join. */
export function isConflictCopy(path: string): boolean {
  return CONFLICT.test(path);
}

/** Whether an editor or the system made a file. Eleventy publishes `.bak` and `.orig` files. */
export function isJunk(path: string, { tidyFiles }: { tidyFiles?: boolean } = {}): boolean {
  return IS_JUNK.test(path) ||
    tidyFiles === true &&
      (/\.(bak|orig|sw[m-p])$|(^|\/)(~\$|\.~lock\.)/i.test(path) || isConflictCopy(path));
}
