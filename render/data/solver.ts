import { assignAtPath, type Data } from "../base/data.ts";
import { watchReads } from "./watch_reads.ts";

/** How to work out one key of a page's data. */
export interface Formula {
  /** The steps of the key. */
  path: string[];
  /** Gives the value. It must read the data through `view`, and may be stopped and run again. */
  compute(view: Data): unknown;
}

/** Works out a page's formulas, each after those that it reads. */
export interface Solver {
  /** The keys that have no value yet, in the order given. */
  unsolved(): string[];
  /** Solves a key. With `early`, one that needs a collection is left unsolved. */
  solve(key: string, options?: { early: boolean }): Promise<void>;
}

/** Thrown through a formula to stop it. */
const STOP = new Error("This value is not computed yet.");

/**
 * A formula runs until it reads a key that has no value yet. That key is solved, and the formula
 * starts again. So none sees a half-made value, and only a real cycle is an error.
 */
export function createSolver(
  formulas: Formula[],
  { data, blame, cycleError }: {
    data: Data;
    /** The error to throw for what a formula threw. */
    blame: (key: string, error: unknown) => Error;
    cycleError: (keys: string[]) => Error;
  },
): Solver {
  const unsolved = new Map(formulas.map((formula) => [formula.path.join("."), formula]));
  const within = new Set(["collections"]);
  for (const { path } of formulas) {
    for (let end = 1; end < path.length; end++) within.add(path.slice(0, end).join("."));
  }

  /** Runs a formula. Where it had to stop, gives the key that it lacks. */
  async function attempt(key: string, early: boolean): Promise<string | undefined> {
    const { path, compute } = unsolved.get(key)!;
    let lacks: string | undefined;
    let running = true;
    const onRead = (read: string): void => {
      if (!running || read === key) return;
      if (!unsolved.has(read) && !(early && read.startsWith("collections."))) return;
      lacks ??= read;
      throw STOP;
    };
    try {
      const value = await compute(watchReads(data, { within, onRead }));
      // The formula may have caught the stop.
      if (lacks) return lacks;
      assignAtPath(data, path, value);
      unsolved.delete(key);
    } catch (error) {
      if (!lacks) throw blame(key, error);
    } finally {
      running = false;
    }
    return lacks;
  }

  async function solve(trail: string[], early: boolean): Promise<boolean> {
    const key = trail.at(-1)!;
    while (unsolved.has(key)) {
      const lacks = await attempt(key, early);
      if (!lacks) break;
      if (trail.includes(lacks)) throw cycleError([...trail.slice(trail.indexOf(lacks)), lacks]);
      if (!unsolved.has(lacks) || !await solve([...trail, lacks], early)) return false;
    }
    return true;
  }

  return {
    unsolved: () => [...unsolved.keys()],
    solve: async (key, options) => void await solve([key], options?.early ?? false),
  };
}
