import { once, remember } from "../base/memo.ts";
import type { Page } from "../routes/page.ts";
import type { Routes } from "../routes/routes.ts";
import type { Template } from "../source/templates.ts";
import type { Rendered, Renderer } from "../page/renderer.ts";

const CHANGES_A_COLLECTION = /\bcollections(\.[\w$]+|\[[^\]]+\])\.(reverse|sort)\(/;

/** By collection, its items at some point of an export. */
type State = Map<unknown[], unknown[]>;

/**
 * A renderer for a server that gives what an export would. As in Eleventy, a template's
 * `collections.posts.reverse()` turns the list round for every later page and for no earlier one.
 * So on a site that does this, pages take turns, each with the lists as an export has them for it.
 */
export function inExportOrder(render: Renderer, routes: Routes): Renderer {
  const plan = once(() => findChangers(routes));
  /** The state before the first page that changes it, and after each. */
  const states: State[] = [];
  let queue: Promise<unknown> = Promise.resolve();

  async function renderInTurn(...[page, extra]: Parameters<Renderer>): Promise<Rendered> {
    const { changers, before } = plan();
    const count = before.get(page) ?? 0;
    states[0] ??= record(listsOf(page));
    // A page's content is rendered only once, so what it changes must be recorded that first time.
    const needed = changers[count] === page ? count + 1 : count;
    while (states.length <= needed) {
      const last = states.at(-1)!;
      restore(last);
      // A broken page reports its error when it is itself requested.
      await render(changers[states.length - 1]!).catch(() => {});
      states.push(record([...last.keys()], last));
    }
    restore(states[count]!);
    return await render(page, extra);
  }

  return (page, extra) => {
    if (plan().changers.length === 0) return render(page, extra);
    const result = queue.then(() => renderInTurn(page, extra));
    queue = result.catch(() => {});
    return result;
  };
}

/** The pages that change a collection, and for any page how many of those come before it. */
function findChangers(routes: Routes): { changers: Page[]; before: Map<Page, number> } {
  const known = new Map<Template, boolean>();
  const changes = (template: Template): boolean =>
    remember(known, template, () => CHANGES_A_COLLECTION.test(template.text));
  const changers: Page[] = [];
  const before = new Map<Page, number>();
  for (const route of routes.values()) {
    if (route.kind !== "page") continue;
    const { page } = route;
    if (changers.length > 0) before.set(page, changers.length);
    if (changes(page.template) || page.layouts.some(changes)) changers.push(page);
  }
  return { changers, before };
}

/** Without calling getters: that of a collection which failed would throw. */
function listsOf({ data }: Page): unknown[][] {
  const properties = Object.values(Object.getOwnPropertyDescriptors(data.collections));
  return properties.map(({ value }) => value).filter(Array.isArray);
}

function record(lists: unknown[][], earlier?: State): State {
  return new Map(lists.map((list) => {
    const kept = earlier?.get(list);
    return [list, kept && isSame(list, kept) ? kept : [...list]];
  }));
}

function restore(state: State): void {
  for (const [list, items] of state) {
    if (isSame(list, items)) continue;
    list.length = items.length;
    Object.assign(list, items);
  }
}

function isSame(a: unknown[], b: unknown[]): boolean {
  return a.length === b.length && a.every((item, index) => item === b[index]);
}
