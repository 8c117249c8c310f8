/** The part that makes a visit of the submission of a form with `data-slinkit="on"`. */

import { pageOf } from "./base/dom.ts";
import type { Partials } from "./partials.ts";
import { FORM_HEADER, LOCATION_HEADER, type Posted } from "./protocol.ts";
import type { Intent, Visitor } from "./visit.ts";

/** What this part is given of the shell. */
export interface FormShell extends Pick<Visitor, "visit"> {
  navigate(url: URL): Promise<void>;
  /** Visits a page, or else has the browser load it. */
  go(url: URL, intent: Intent): Promise<void>;
  partials: Partials;
}

const IN_PLACE: Intent = { replace: true, transition: "none" };

/** Takes over such forms, now and later. */
export function takeForms({ navigate, go, visit, partials }: FormShell): void {
  /** The post whose answer is to be shown. A newer visit or post takes its place. */
  let newest: unknown;

  /** Whatever comes back is shown as it is. To load the URL would be to post twice, or not at all. */
  async function post(url: URL, body: BodyInit): Promise<void> {
    newest = body;
    const response = await fetch(url, { method: "POST", body, headers: { [FORM_HEADER]: "1" } });
    partials.reset();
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
    const partial: Posted = headers.has(FORM_HEADER) && JSON.parse(text);
    if (partial) {
      partials.reset(url, partial);
      const restore = isHere && keepPlace();
      if (await visit(url, isHere ? IN_PLACE : {})) return restore ? restore() : undefined;
    } else if (download || !blob.type.includes("html")) {
      const link = document.createElement("a");
      link.href = URL.createObjectURL(blob);
      if (download) link.download = download[1] ?? "";
      return link.click();
    }
    history[isHere ? "replaceState" : "pushState"](null, "", url);
    document.open();
    document.write(partial ? partial.page : text);
    document.close();
    // The shell has gone with the old markup.
    addEventListener("popstate", () => location.reload());
  }

  document.addEventListener("slinkit:before-visit", () => newest = undefined);
  addEventListener("submit", (event) => {
    const { submitter } = event;
    const form = event.target as HTMLFormElement;
    // Attributes, because a field named `action` hides the property.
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
    // As the browser encodes them: a file by its name, and a line break as CRLF.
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

/** A function that brings back the scroll offset and the focus, in markup that has been swapped. */
function keepPlace(): () => void {
  const [top, focused] = [scrollY, document.activeElement!];
  const alike = (): HTMLInputElement[] =>
    [...document.querySelectorAll<HTMLInputElement>(focused.localName)]
      .filter((it) => it.name === (focused as HTMLInputElement).name && it.id === focused.id);
  const index = alike().indexOf(focused as HTMLInputElement);
  return () => {
    // The page may point at the field to correct.
    if (document.activeElement!.matches("[autofocus]")) return;
    scrollTo({ top, behavior: "instant" });
    alike()[index]?.focus();
  };
}
