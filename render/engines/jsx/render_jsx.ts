import type { Body, Data, Loose } from "../../base/data.ts";
import { once, remember } from "../../base/memo.ts";
import { SiteError } from "../../base/site_error.ts";
import { isInstalled } from "../../imports/packages.ts";
import { importSettings } from "../../imports/settings.ts";
import { type LibraryName, libraryOf, loadLibrary, type RenderComponent } from "./libraries.ts";

/** A site's JSX. */
export interface SiteJsx {
  /** The library that the site names, or else Hono. */
  library(): LibraryName;
  /** Calls a page or layout with its data, and makes HTML of the elements that it gives. */
  render(component: (props: Data) => Loose, data: Data): Promise<Body | undefined>;
}

/** The JSX of the site in `root`. */
export function createSiteJsx(root: string): SiteJsx {
  const loaded = new Map<LibraryName, Promise<RenderComponent>>();
  const load = (name: LibraryName) => remember(loaded, name, () => loadLibrary(name, root));
  const library = once(() => namedLibrary(root));

  /** Hooks work only in a component that the library calls itself. */
  async function callInLibrary(call: () => Loose): Promise<{ result: Loose; html?: string }> {
    const name = library();
    if (
      name === "hono" ||
      !isInstalled(name === "react" ? "react-dom" : "preact-render-to-string", root)
    ) {
      return { result: await call() };
    }
    let result: Loose;
    const html = await (await load(name))(() =>
      libraryOf(result = call()) === name ? result : null
    );
    return libraryOf(result) === name ? { result, html } : { result: await result };
  }

  return {
    library,
    async render(component, data) {
      const isLayout = typeof data.slinkit?.styles === "string";
      const props = isLayout ? { ...data, children: data.content } : data;
      const { result, html } = await callInLibrary(() => component(props));
      const name = libraryOf(result);
      if (!name) return asBody(result);
      const render = await load(name);
      let text = html ?? await render(() => result);
      for (
        const markup of isLayout ? [data.slinkit.styles, data.slinkit.scripts, data.content] : []
      ) {
        text = withMarkup(text, { markup, escaped: await render(() => markup) });
      }
      // JSX has no way to write one.
      return /^<html[\s>]/i.test(text) ? `<!doctype html>${text}` : text;
    },
  };
}

function namedLibrary(root: string): LibraryName {
  const { jsx } = importSettings(root);
  const candidates: LibraryName[] = jsx?.factory === "h" ? ["preact"] : ["react", "preact"];
  // The classic settings name a function, and no package.
  const name = jsx?.runtime === "classic"
    ? candidates.find((it) => isInstalled(it, root))
    : /^(?:npm:)?(p?react)\b/.exec(jsx?.importSource ?? "")?.[1];
  return name as LibraryName | undefined ?? "hono";
}

/**
 * Puts a layout's HTML back where it stood as a child. It is given as a true string, which helpers and
 * `dangerouslySetInnerHTML` can take, and Preact and React have no way to mark one as markup.
 */
function withMarkup(
  text: string,
  { markup, escaped }: { markup: string; escaped: string },
): string {
  if (markup === escaped) return text;
  return text.replaceAll(escaped, (_, at: number) => {
    const before = text.slice(text.lastIndexOf("<", at - 1), at).replace(/"[^"]*"/g, "");
    const isInTag = before.startsWith("<") && !/^[^">]*>/.test(before);
    return isInTag ? escaped : markup;
  });
}

/** A template may give finished HTML, as one in JavaScript does. */
function asBody(result: Loose): Body | undefined {
  if (result === undefined || typeof result === "string" || result instanceof Uint8Array) {
    return result;
  }
  if (result === null || result === false || Array.isArray(result) && result.length === 0) {
    return "";
  }
  throw new SiteError("This gives neither HTML nor an element of Hono, Preact or React.", {
    hint: "For another JSX library, return the string that its own renderer makes.",
  });
}
