/** Chooses the names of minified variables so that the code compresses well. */

/** The parts of Terser's syntax tree that are used here. Terser publishes no types for them. */
export interface Syntax {
  variables?: Scope["variables"];
  block_scope?: Scope;
  walk(visitor: { _visit(node: Syntax, descend?: () => void): void }): void;
  print_to_string(options: object): string;
}

interface Scope {
  variables: Map<string, Variable>;
  /** The variables that the scope, or any scope inside it, refers to. */
  enclosed: Variable[];
  parent_scope?: Scope;
}

interface Variable {
  /** The variable's short name. It has none if it must keep its own. */
  mangled_name?: string;
  orig: { TYPE: string }[];
  references: unknown[];
}

/** The letters that a name can start with, the commonest in JavaScript first. */
const LETTERS = "etnraioslcdhumfpgybvwkxjqzELSCAMTRPUOIBHNDFVKYWGJQXZ_$";

/**
 * Renames the variables in code that Terser has minified. Terser names the outermost first, which
 * leaves each function different letters. Here parameters choose first, and inner scopes before
 * outer ones, so that most functions start with the same `(e,t)=>` and gzip finds longer repeats.
 */
export function nameVariables(tree: Syntax): void {
  const scopes = scopesOf(tree);
  const declared = scopes
    .flatMap((scope) => [...scope.variables.values()].map((variable) => ({ scope, variable })))
    .filter(({ variable }) => variable.mangled_name)
    .sort((a, b) =>
      Number(isParameter(b.variable)) - Number(isParameter(a.variable)) ||
      depthOf(b.scope) - depthOf(a.scope) || weightOf(b.variable) - weightOf(a.variable)
    );
  for (const { variable } of declared) variable.mangled_name = undefined;
  for (const { scope, variable } of declared) {
    // The name must not hide a variable that its scope uses, nor be hidden where it is used.
    const rivals = scopes.filter((it) => it === scope || it.enclosed.includes(variable))
      .flatMap((it) => [...it.variables.values()]).concat(scope.enclosed);
    const taken = new Set(rivals.map((it) => it.mangled_name));
    let index = 0;
    while (taken.has(nameAt(index))) index++;
    variable.mangled_name = nameAt(index);
  }
}

function scopesOf(tree: Syntax): Scope[] {
  const scopes = new Set<Scope>();
  tree.walk({
    _visit(node, descend) {
      descend?.call(node);
      if (node.variables) scopes.add(node as unknown as Scope);
      if (node.block_scope) scopes.add(node.block_scope);
    },
  });
  return [...scopes];
}

const depthOf = ({ parent_scope: parent }: Scope): number => parent ? 1 + depthOf(parent) : 0;
const isParameter = ({ orig }: Variable): boolean => orig[0]!.TYPE === "SymbolFunarg";

/** Within a scope, the most used variable chooses first. Parameters keep their order. */
const weightOf = (it: Variable): number => isParameter(it) ? 0 : it.references.length;

/**
 * Returns the variable name with this index: a letter, plus `e`s once the letters run out. No
 * keyword has that form.
 */
const nameAt = (index: number): string =>
  LETTERS[index % LETTERS.length] + "e".repeat(index / LETTERS.length);
