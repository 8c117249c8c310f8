/** Submits forms that have `data-slinkit="on"` without a full page load. It is loaded on demand. */

import { pageOf } from "./base/dom.ts";
import type { Partials } from "./partials.ts";
import { FORM_HEADER, LOCATION_HEADER } from "./protocol.ts";
import type { Intent, Visitor } from "./visit.ts";

/** The parts of the shell that form handling needs. */
export interface FormShell extends Pick<Visitor, "visit"> {
  navigate(url: URL): Promise<void>;
  /** Visits a page, and falls back to a full page load if that fails. */
  go(url: URL, intent: Intent): Promise<void>;
  partials: Partials;
}

const IN_PLACE: Intent = { replace: true, transition: "none" };

/**
 * Intercepts the submission of every form with `data-slinkit="on"`, including forms added later.
 */
export function takeForms({ navigate, go, visit, partials }: FormShell): void {
  /** The body of the latest post. A response is dropped if a newer post or visit has started. */
  let newest: unknown;

  /**
   * Posts a form and shows the response, whatever it is. It can't fall back to a full page load,
   * which would either repeat the post or lose it.
   */
  async function post(url: URL, body: BodyInit): Promise<void> {
    newest = body;
    const response = await fetch(url, { method: "POST", body, headers: { [FORM_HEADER]: "1" } });
    partials.forget();
    const blob = await response.blob();
    const text = await blob.text();
    const { headers } = response;
    const moved = headers.get(LOCATION_HEADER);
    if (newest !== body || !moved && !text) return;
    url = new URL(moved ?? (response.redirected ? response.url : url), url);
    const isHere = pageOf(url) === pageOf(location);
    if (moved) return isHere ? go(url, IN_PLACE) : navigate(url);

    const download = /^attachment(?:.*filename="?([^";]*))?/i.exec(
      headers.get("content-disposition")!,
    );
    if (download || !blob.type.includes("html")) {
      const link = document.createElement("a");
      link.href = URL.createObjectURL(blob);
      if (download) link.download = download[1] ?? "";
      return link.click();
    }
    const posted = { html: text, url: url.pathname };
    const restore = isHere && keepPlace();
    if (await visit(url, { ...isHere && IN_PLACE, posted })) return restore ? restore() : undefined;
    history[isHere ? "replaceState" : "pushState"](null, "", url);
    document.open();
    document.write(text);
    document.close();
    // `document.open()` removed the shell's listeners, so Back and Forward need a reload.
    addEventListener("popstate", () => location.reload());
  }

  document.addEventListener("slinkit:before-visit", () => newest = undefined);
  addEventListener("submit", (event) => {
    const { submitter } = event;
    const form = event.target as HTMLFormElement;
    // Read attributes, because a field named `action` would shadow `form.action`.
    const option = (name: string): string =>
      submitter?.getAttribute(`form${name}`) ?? form.getAttribute(name) ?? "";
    const url = new URL(option("action") || location.href, document.baseURI);
    const way = `${option("method")} ${option("enctype")}`.toLowerCase();
    const isOurs = form.matches("[data-slinkit=on]") && url.origin === location.origin &&
      /^(_self)?$/.test(option("target")) && !/dialog|plain/.test(way);
    if (!isOurs || event.defaultPrevented) return;
    event.preventDefault();
    if (form.ariaBusy) return;

    const data = new FormData(form, submitter);
    // Encode the fields as a browser does: a file as its name, and a line break as CRLF.
    const query = new URLSearchParams(
      [...data].map(([name, it]) => [name, ((it as File).name ?? it).replace(/\r?\n/g, "\r\n")]),
    );
    if (!way.startsWith("post")) {
      url.search = `${query}`;
      return void navigate(url);
    }
    form.ariaBusy = "true";
    post(url, way.includes("multipart") ? data : query).finally(() => form.ariaBusy = null);
  });
}

/** Saves the scroll position and the focus. Returns a function that restores them after a swap. */
function keepPlace(): () => void {
  const [top, focused] = [scrollY, document.activeElement!];
  const alike = (): HTMLInputElement[] =>
    [...document.querySelectorAll<HTMLInputElement>(focused.localName)]
      .filter((it) => it.name === (focused as HTMLInputElement).name && it.id === focused.id);
  const index = alike().indexOf(focused as HTMLInputElement);
  return () => {
    // Leave the focus alone if the new page set it, as on a field that needs correcting.
    if (document.activeElement!.matches("[autofocus]")) return;
    scrollTo({ top, behavior: "instant" });
    alike()[index]?.focus();
  };
}
