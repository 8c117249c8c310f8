import type { Callback, Loose } from "../base/data.ts";

const METHODS = ["reverse", "sort", "shift", "unshift", "pop", "push", "splice"] as const;

/** By list, its items at some point of an export. */
export type ListState = Map<unknown[], unknown[]>;

/** Follows the shared lists that renders change in place, as `collections.posts.reverse()` does. */
export interface Lists {
  watch(list: unknown[]): void;
  /** How many changes there have been. */
  changes(): number;
  /** The lists that have been changed, as they are now. */
  state(): ListState;
  /** Puts every changed list back as it was at that state, or without one, at the start. */
  restore(state?: ListState): void;
}

/** `onChange` hears of each call that leaves a list other than it was. */
export function createLists(onChange: (list: unknown[]) => void): Lists {
  const originals: ListState = new Map();
  const watched = new WeakSet<unknown[]>();
  let changes = 0;
  let latest = { changes, state: new Map() as ListState };

  const methodsOver = (inner: Loose): PropertyDescriptorMap =>
    Object.fromEntries(METHODS.map((name) => {
      const method: Callback = inner[name];
      function value(this: unknown[], ...args: unknown[]): unknown {
        const before = [...this];
        const result = Reflect.apply(method, this, args);
        if (before.length === this.length && before.every((it, at) => it === this[at])) {
          return result;
        }
        if (!originals.has(this)) originals.set(this, before);
        changes++;
        onChange(this);
        return result;
      }
      return [name, { value, configurable: true, writable: true }];
    }));
  const plain = methodsOver(Array.prototype);

  return {
    watch(list) {
      if (list.length < 2 || watched.has(list) || !Object.isExtensible(list)) return;
      watched.add(list);
      Object.defineProperties(list, Object.hasOwn(list, "sort") ? methodsOver(list) : plain);
    },
    changes: () => changes,
    state() {
      if (latest.changes === changes) return latest.state;
      latest = { changes, state: new Map(originals.keys().map((list) => [list, [...list]])) };
      return latest.state;
    },
    restore(state) {
      changes += originals.size;
      for (const [list, original] of originals) {
        const items = state?.get(list) ?? original;
        list.length = items.length;
        Object.assign(list, items);
      }
    },
  };
}
