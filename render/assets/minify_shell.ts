import { minify, type MinifyOptions } from "terser";
import { nameVariables, type Syntax } from "./name_variables.ts";

/** A node of an ESTree syntax tree, or a list of nodes. */
type Tree = { [key: string]: unknown };

/** Minifies one of the shell's files with Terser, which takes another 5% off esbuild's output. */
export async function minifyShell(code: string, isClassic: boolean): Promise<string> {
  // The `unsafe` options only assume that JavaScript's built-ins have not been replaced.
  const unsafe = { unsafe: true, unsafe_arrows: true };
  // These make the code more repetitive, and so smaller after gzip.
  const uniform = { sequences: false, hoist_funs: true, lhs_constants: false };
  const compress = { passes: 3, booleans_as_integers: true, ...uniform, ...unsafe };
  const options = { module: !isClassic, ecma: 2020, compress } satisfies MinifyOptions;
  const toTree = { format: { spidermonkey: true, code: false } } as MinifyOptions;
  const { ast } = await minify(code, { ...options, ...toTree }) as { ast: Tree };
  useArrows(ast);
  const fromTree = { parse: { spidermonkey: true } } as MinifyOptions;
  const { code: small } = await minify(ast as never, { ...options, ...fromTree });
  const toSyntax = { compress: false, format: { ast: true, code: false } } as MinifyOptions;
  const { ast: syntax } = await minify(small!, { ...options, ...toSyntax }) as { ast: Syntax };
  nameVariables(syntax);
  return syntax.print_to_string({ ecma: options.ecma });
}

/**
 * Turns each function declaration into an arrow function, which is shorter. That is safe because
 * `hoist_funs` has moved them to the top of their scopes, and none of the shell's uses `this`.
 */
function useArrows(tree: Tree): void {
  for (const [key, node] of Object.entries(tree) as [string, Tree | null][]) {
    if (typeof node !== "object" || !node) continue;
    useArrows(node);
    if (node.type === "VariableDeclaration") node.kind = "let";
    if (node.type !== "FunctionDeclaration") continue;
    const init = { ...node, type: "ArrowFunctionExpression", id: null };
    const declarations = [{ type: "VariableDeclarator", id: node.id, init }];
    tree[key] = { type: "VariableDeclaration", kind: "let", declarations };
  }
}
