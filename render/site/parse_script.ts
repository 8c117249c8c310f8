import type { Data } from "../data.ts";
import { messageOf, SiteError } from "../site_error.ts";

/**
 * Runs JavaScript front matter: an object literal, or statements whose top-level names are the
 * data. The error for a fault has its line within `code` where that is known, and no file.
 */
export async function parseScript(code: string, inputPath: string): Promise<Data> {
  try {
    if (code.trimStart().startsWith("{")) {
      const { createRequire } = await import("node:module");
      const literal = code.trimEnd().replace(/;$/, "");
      return new Function("require", `return (${literal}\n)`)(createRequire(import.meta.url));
    }
    const { RetrieveGlobals } = await import("node-retrieve-globals");
    const script = new RetrieveGlobals(code, { filePath: inputPath, transformEsmImports: true });
    const options = { reuseGlobal: true, dynamicImport: true };
    return await script.getGlobalContext({ page: { inputPath } }, options);
  } catch (error) {
    const message = /^Message: (.*)/m.exec(messageOf(error))?.[1] ?? messageOf(error);
    const [, cause = message, line] = /^(.*) \((\d+):\d+\)$/.exec(message) ?? [];
    throw new SiteError(`The JavaScript front matter failed: ${cause}.`, {
      line: Number(line ?? 1),
      hint: "Write one object, { title: 'Hello' }, or declarations: const title = 'Hello';",
      cause: error,
    });
  }
}
