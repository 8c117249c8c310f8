/**
 * Loads one of Slinkit's modules without an `await`, which would keep CommonJS from requiring
 * whatever imports the caller.
 */
export function requireSource(url: URL): unknown {
  const file = process.getBuiltinModule("node:url").fileURLToPath(url);
  // Before 2.9, Deno hangs when one `require` has a few dozen modules to transpile.
  const mayHang = /^2\.[0-8]\./.test(Deno.version.deno) && file.endsWith(".ts");
  if (mayHang && Deno.permissions.querySync({ name: "run" }).state === "granted") {
    new Deno.Command(Deno.execPath(), { args: ["cache", "--no-lock", file] }).outputSync();
  }
  return process.getBuiltinModule("node:module").createRequire(url)(file);
}
