import { formatError } from "../../render/site_error.ts";

/** Prints an error, or each of several. With `trace`, the stack of its cause follows it. */
export function report(error: unknown, { cwd, trace }: { cwd: string; trace: boolean }): void {
  if (error instanceof AggregateError) {
    for (const each of error.errors) report(each, { cwd, trace });
    return console.error(error.message);
  }
  console.error(formatError(error, cwd));
  if (trace && error instanceof Error) console.error(error.cause ?? error.stack);
}
