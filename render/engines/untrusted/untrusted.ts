import { AsyncLocalStorage } from "node:async_hooks";
import { type Data, isPlainObject } from "../../base/data.ts";
import { isHarmless, mask, unmask } from "./masks.ts";

/** The filters that can make markup out of mere letters and digits. */
const DECODES = /decode|decrypt|unescape|atob|base64|hex/i;

/** The shortest text that can be a link or a tag. */
const SHORTEST_MARKUP = 3;

const current = new AsyncLocalStorage<Untrusted | undefined>();

/** How one render treats what it was given. */
export interface UntrustedOptions {
  /** Whether the page is HTML or XML. In any other, such as JSON, text is printed as it is. */
  isMarkup: boolean;
  /** Throws where the render may not include a file. `isChosen`: the name is not the site's own. */
  checkInclude(file: string, isChosen: boolean): Promise<void>;
}

/** What the render in progress was given by a request or by code that handled one, if anything. */
export function untrustedNow(): Untrusted | undefined {
  return current.getStore();
}

/** Runs a render whose result is kept for everyone, though a request may have set it off. */
export function withoutRequest<T>(render: () => T): T {
  return current.getStore() ? current.run(undefined, render) : render();
}

/**
 * The values of one render that are not the site's own. Templates compare and filter the real
 * values; this follows what is made from them, and they are masked only where they are printed.
 */
export class Untrusted {
  readonly options: UntrustedOptions;
  /** Whether a value of the data is being rendered, which is escaped only once it is printed. */
  rendersValue = false;
  readonly #known = new Set<unknown>();
  /** Most pages are in a language that escapes by itself, and never look inside these. */
  readonly #unopened: unknown[] = [];
  /** Markup that was made with its untrusted parts masked. */
  readonly #trusted = new Set<unknown>();
  #hasMasked = false;

  constructor(options: UntrustedOptions) {
    this.options = options;
  }

  /** Runs a render, in which `untrustedNow` gives this. */
  run<T>(render: () => T): T {
    return current.run(this, render);
  }

  /** Works out a value of the data. A template there prints masks, and the value is to be plain text. */
  async asValue(compute: () => unknown): Promise<unknown> {
    const plain = (it: unknown): unknown =>
      Array.isArray(it) ? it.map(plain) : typeof it === "string" ? unmask(it) : it;
    this.rendersValue = true;
    try {
      const value = await compute();
      return this.#hasMasked ? plain(value) : value;
    } finally {
      this.rendersValue = this.#hasMasked = false;
    }
  }

  /** Notes a value, and all that it holds. */
  add<T>(value: T): T {
    this.#unopened.push(value);
    return value;
  }

  /** Notes that text is the site's own markup, whatever it was made from. */
  trust<T>(markup: T): T {
    this.#trusted.add(markup);
    return markup;
  }

  /** Whether a value is untrusted, or is a list that holds one which is. */
  has(value: unknown): boolean {
    while (this.#unopened.length > 0) this.#open(this.#unopened.pop());
    if (this.#known.has(value)) return !this.#trusted.has(value);
    return Array.isArray(value) && value.some((it) => this.#known.has(it));
  }

  /** Notes the result of a filter or a method, where any of its inputs is untrusted. */
  derive<T>(result: T, { name = "", inputs }: { name?: string; inputs: unknown[] }): T {
    const sources = inputs.filter((it) => this.has(it));
    if (sources.length === 0) return result;
    // The site's own `"home" | icon` must not be escaped because someone searched for "home".
    if (isWords(sources) && !DECODES.test(name) && !isWords(result)) return result;
    // What a filter only picked from the site's own values, as `where` does, stays the site's.
    const own = new Set(inputs.filter((it) => !sources.includes(it)).flatMap(withItems));
    if (own.has(result)) return result;
    for (const made of Array.isArray(result) ? result : [result]) {
      if (!own.has(made)) this.add(made);
    }
    return result;
  }

  /** Masks text, by default against every language. */
  mask(text: string, how = mask): string {
    this.#hasMasked = true;
    return how(text);
  }

  /** Masks the untrusted parts of text that code has joined, out of our sight. */
  maskWithin(text: string): string {
    if (this.has(text)) return this.mask(text);
    return this.#partsOf(text).sort((a, b) => b.length - a.length)
      .reduce((all, part) => all.replaceAll(part, () => this.mask(part)), text);
  }

  /** Throws where this render may not include the file that a template asked for by `name`. */
  checkInclude(file: string, name: string): Promise<void> {
    return this.options.checkInclude(file, unmask(name) !== this.maskWithin(name));
  }

  /** A finished page's text: its masks become characters, escaped where the page is markup. */
  reveal(text: string): string {
    return this.#hasMasked ? unmask(text, { escaped: this.options.isMarkup }) : text;
  }

  #partsOf(text: string): string[] {
    return [...this.#known].filter((it): it is string =>
      typeof it === "string" && it.length >= SHORTEST_MARKUP && text.includes(it) && this.has(it)
    );
  }

  #open(value: unknown): void {
    if (!value || this.#known.has(value)) return;
    if (typeof value === "string") return void this.#known.add(value);
    if (!mayHoldText(value)) return;
    this.#known.add(value);
    const isCollection = Array.isArray(value) || value instanceof Map || value instanceof Set;
    for (const part of isCollection ? value : Object.entries(value).flat()) this.add(part);
  }
}

/**
 * Not text that was marked as raw, which is a `String` object, and not a collection's item, which
 * is the site's own and leads to all of its data.
 */
export function mayHoldText(value: unknown): value is Data {
  return typeof value === "object" && value !== null && !(value instanceof String) &&
    !(value instanceof Date) && !ArrayBuffer.isView(value) &&
    !Object.getOwnPropertyDescriptor(value, "templateContent")?.get;
}

/** Only ASCII, because a filter that normalizes text turns some other characters into `<`. */
function isWords(value: unknown): boolean {
  const isWord = (it: unknown): boolean => typeof it === "string" && /^\p{ASCII}*$/u.test(it);
  return [value].flat().every((it) => isWord(it) && isHarmless(it as string));
}

function withItems(value: unknown): unknown[] {
  if (Array.isArray(value)) return [value, ...value];
  return isPlainObject(value) && mayHoldText(value) ? [value, ...Object.values(value)] : [value];
}
