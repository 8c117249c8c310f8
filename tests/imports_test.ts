import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { sourceFiles } from "../server/package/package_files.ts";
import { CHECKOUT } from "./support/sites.ts";

const MAY_IMPORT = {
  server: /^(server\/|render\/|client\/protocol\.ts$)/,
  render: /^(render\/|client\/protocol\.ts$)/,
  client: /^client\//,
};

Deno.test("imports run one way", () => {
  const imports = sourceFiles().flatMap((file) =>
    [...readFileSync(join(CHECKOUT, file), "utf8").matchAll(/(?:from |import\()"(\.[^"]+)"/g)]
      .map(([, path]) => [file, posix.join(posix.dirname(file), path)])
  );
  assert.ok(imports.length > 100);
  const backwards = imports.filter(([file, path]) =>
    MAY_IMPORT[file.split("/")[0]]?.test(path) === false
  );
  assert.deepEqual(backwards, []);
});
