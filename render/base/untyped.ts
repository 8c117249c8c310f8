/** An inner part of a library or of the runtime, for which its makers publish no types. */
// deno-lint-ignore no-explicit-any
export type Untyped = any;
