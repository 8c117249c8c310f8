import { existsSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";

/**
 * Gives a function that puts the environment back to what the command was started with, plus `.env`
 * as it then is. Threads share one environment, so a new worker would inherit the last one's.
 */
export function keepEnvironment(root: string): () => void {
  const file = join(root, ".env");
  const started = Deno.env.toObject();

  function reset(kept: Map<string, string>): void {
    for (const key in Deno.env.toObject()) if (!kept.has(key)) delete process.env[key];
    for (const [key, value] of kept) if (process.env[key] !== value) process.env[key] = value;
    if (existsSync(file)) process.loadEnvFile(file);
  }

  const own = new Map(Object.entries(started));
  if (existsSync(file)) {
    // The file has been loaded already. Loading it alone tells which values are its.
    reset(new Map());
    for (const [key, value] of Object.entries(Deno.env.toObject())) {
      if (started[key] === value) own.delete(key);
    }
    reset(new Map(Object.entries(started)));
  }
  return () => reset(own);
}
