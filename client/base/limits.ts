/** How long the shell waits, in milliseconds, and how much it takes on. */

/** How long a visit may wait before scripts are told that it is slow. */
export const SLOW = 100;

/** How long sheets and modules may hold up a visit. */
export const ASSET_TIMEOUT = 3000;

/** How long a visit may wait before the browser is left to load the page. */
export const TIMEOUT = 8000;

/** How long a reply stays in the cache. */
export const LIFETIME = 300_000;

/** How many replies the cache holds. */
export const CAPACITY = 64;

/** How many pages are prefetched at a time. */
export const CONCURRENCY = 3;

/** How long the reader has to stay on a link. One who passes over it wants nothing. */
export const DWELL = 30;

/** How long scrolling must rest before it is written to the history. Safari limits writes. */
export const REST = 300;

/** For how many frames a restored page is given time to grow to its old height. */
export const PATIENCE = 180;

/** How far a patch looks for a node, beyond what the lists' lengths imply. */
export const REACH = 64;
