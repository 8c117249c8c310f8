/** Slinkit as a library: load a site, get its Hono app, export it. */

export * from "./render/mod.ts";
export * from "./server/mod.ts";
