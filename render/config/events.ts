import type { Loose } from "../data.ts";
import { remember } from "../memo.ts";

/** A function that hears an event, and may be async. */
export type Listener = (...args: Loose[]) => unknown;

/** An emitter that waits for its listeners. */
export interface Events {
  on(name: string, listener: Listener): void;
  has(name: string): boolean;
  emit(name: string, ...args: unknown[]): Promise<unknown[]>;
}

/** An emitter with no listeners. */
export function createEvents(): Events {
  const listeners = new Map<string, Listener[]>();
  return {
    on: (name, listener) => void remember(listeners, name, () => []).push(listener),
    has: (name) => listeners.has(name),
    emit: (name, ...args) => Promise.all((listeners.get(name) ?? []).map((hear) => hear(...args))),
  };
}
