import { createRequire } from "node:module";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { once } from "../base/memo.ts";
import { isInstalled } from "./packages.ts";
import { importSettings } from "./settings.ts";

/**
 * Without settings, Deno compiles JSX to calls of `React.createElement`. This gives that name the
 * site's Preact or React, or else Hono's JSX, on first use. A setting for it would refuse each file
 * that has a `@jsx` comment, and wouldn't reach a program that uses Slinkit as a library.
 */
export function provideDefaultJsx(root: string): void {
  const own = Object.getOwnPropertyDescriptor(globalThis, "React");
  if (own && !own.get) return;
  Object.defineProperty(globalThis, "React", {
    configurable: true,
    get: once(() => libraryOf(root)),
    set: (value) => Object.defineProperty(globalThis, "React", { value, writable: true }),
  });
}

function libraryOf(root: string): unknown {
  const require = createRequire(join(root, "package.json"));
  const { jsx } = importSettings(root);
  if (jsx?.isInferred) return require(jsx.importSource!);
  // By its path, so that it is the module that an `import` gets: they share contexts.
  const file = isInstalled("hono", root)
    ? require.resolve("hono/jsx").replace(/([/\\]dist)[/\\]cjs(?=[/\\])/, "$1")
    : fileURLToPath(import.meta.resolve("hono/jsx"));
  return require(file);
}
