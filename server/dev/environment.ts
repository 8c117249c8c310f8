import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { parseEnv } from "node:util";

/**
 * Gives a function that puts the environment back to what the command was started with, plus `.env`
 * as it then is. Threads share one environment, so a new worker would inherit the last one's.
 */
export function keepEnvironment(root: string): () => void {
  const file = join(root, ".env");
  const loaded: Record<string, unknown> = existsSync(file)
    ? { ...parseEnv(readFileSync(file, "utf8")) }
    : {};
  const own = Object.entries(Deno.env.toObject()).filter(([key, value]) => loaded[key] !== value);
  const kept = new Map(own);
  return () => {
    for (const key in Deno.env.toObject()) if (!kept.has(key)) delete process.env[key];
    for (const [key, value] of kept) if (process.env[key] !== value) process.env[key] = value;
    if (existsSync(file)) process.loadEnvFile(file);
  };
}
