import {
  EXCERPT,
  type Layer,
  type Manifest,
  type Partial,
  PROTOCOL,
} from "../../client/protocol.ts";
import type { Assets } from "../assets/assets.ts";
import { escapeHtml } from "../base/escape_html.ts";
import { contentHash } from "../base/hash.ts";
import { encodePath } from "../base/url_path.ts";
import type { Output } from "../registry/output.ts";
import type { Run } from "../registry/run.ts";
import type { Hosting } from "../registry/serving.ts";
import { isDynamic, type Page } from "../routes/page.ts";
import { checkContainer, checkUnopened, type Opening } from "./check_containers.ts";
import { outline } from "./find_outline.ts";
import { bodySelector, cutLayers, nestedContainers, selectorOf } from "./layers.ts";
import { earlyTag, isAuto, readScripts } from "./page_scripts.ts";
import { onloadWarning, scriptWarning } from "./script_warnings.ts";

// Minifying transforms may have rewritten the attribute.
const STYLES_SLOT = /<template data-slinkit-styles(?:=(?:""|''))?><\/template>/g;
const SCRIPTS_SLOT = /<template data-slinkit-scripts(?:=(?:""|''))?><\/template>/g;
const OWN_CODE = /<script(?![^>]*json)| onload=/i;
const BASE = /<base\s[^>]*?\bhref\s*=\s*["']?([^\s"'>]*)/i;
const RAW_TEXT = /(<(script|style)\b[^>]*>)(.*?)(?=<\/\2)/gis;

/** What finishing a page takes. */
export interface Finishing {
  page: Page;
  openings: Opening[];
  status: number;
  registry: Run & Output & Hosting;
  assets: Assets;
  /** The layers of the page that was finished before, which this one is likely to share. */
  lastLayers?: Layer[];
}

/** Adds a page's styles, scripts and shell to its transformed HTML, and cuts its partial. */
export async function finishDocument(
  html: string,
  { page, openings, status, registry, assets, lastLayers }: Finishing,
): Promise<{ body: string; partial?: Partial }> {
  const unopened = openings.length === 0 && checkUnopened(html, page.template);
  if (unopened) registry.warn(unopened);
  const hasSlots = html.includes("template data-slinkit-");
  if (openings.length === 0 && !hasSlots) {
    assets.leaveOut(page);
    return { body: html };
  }
  const { styles, scripts } = await assets.of(page, openings.map(({ id }) => id));
  const links = styles.map((href) => `<link rel="stylesheet" href="${escapeHtml(href)}">`).join("");
  const styled = hasSlots ? html.replace(STYLES_SLOT, () => links) : html;
  if (openings.length === 0) return { body: styled.replace(SCRIPTS_SLOT, "") };

  const { shell, parts: early, main, build, preloads } = await assets.runtime(
    scripts.map(({ src }) => src),
  );
  const shellTag = `<script type="module" src="${escapeHtml(shell)}"></script>`;
  const filled = hasSlots ? styled.replace(SCRIPTS_SLOT, () => shellTag) : html;
  const { text, unsettled, firstMarked, importMap } = readScripts(filled, shell);

  const parts = await outline(text);
  const bodyId = parts.bodyAttributes["data-page"];
  const containers = nestedContainers(parts, openings.map(({ id }) => id));
  for (const opening of openings) {
    const container = opening.id === bodyId
      ? { ...parts.body, id: bodyId, empty: false }
      : containers.find(({ id }) => id === opening.id);
    const warning = checkContainer(opening, { text, container });
    if (warning) registry.warn(warning);
  }
  const body = { ...parts.body, id: bodyId ?? page.layouts.at(-1)!.id };
  const layers = cutLayers(text, [body, ...containers], lastLayers);

  const auto = isAuto(text, parts, containers) || undefined;
  const hasOnload = "onload" in parts.bodyAttributes;
  if (registry.mode === "dev" || registry.mode === "export" && !auto) {
    for (const tag of unsettled) registry.warn(scriptWarning(tag, { page, auto: !!auto }));
    if (hasOnload) registry.warn(onloadWarning(page));
  }

  const added = (auto ? earlyTag(early.loads) : "") + (styled === html ? links : "") +
    preloads.map((href) => `<link rel="modulepreload" href="${escapeHtml(href)}">`).join("") +
    (filled === styled ? shellTag : "");
  const { start, end } = parts.head;
  // What watches the marked tags has to come before them.
  const cut = Math.min(firstMarked?.start ?? end, end);
  const head = text.slice(start, cut) + (firstMarked ? earlyTag(early.tags) : "") +
    text.slice(cut, end);
  const dynamic = isDynamic(page, registry) || undefined;
  const scripted = OWN_CODE.test(html) || undefined;
  const rootLayer = bodyId === undefined ? 0 : -1;
  const manifest: Manifest = {
    slinkit: PROTOCOL,
    // A document can't change its import map, and so is as good as one of another build.
    build: importMap ? contentHash(build + importMap) : build,
    prefix: encodePath(registry.pathPrefix),
    url: encodePath(registry.pathPrefix) + (page.href ?? encodePath(String(page.url))).slice(1),
    // The shell can ask later for any other page's markup, but a dynamic page's would differ.
    head: dynamic && scripted && abridge(head) + added,
    html: parts.htmlAttributes,
    body: parts.bodyAttributes,

    layers: layers.map((layer, index) =>
      dynamic && index < layers.length - 1 ? layer : { id: layer.id, hash: layer.hash }
    ),
    containers: [bodySelector(body.id), ...containers.map((it) => selectorOf(text, it))],
    styles,
    scripts: [
      ...main ? [{ src: main, layer: -1, persist: true }] : [],
      ...scripts.map(({ src, scope }) => ({
        src,
        layer: Math.max(rootLayer, layers.findIndex(({ id }) => id === scope)),
      })),
    ],
    data: page.data.clientData,
    transition: page.data.transition === false
      ? "none"
      : String(page.data.transition ?? "slide-up"),
    base: BASE.exec(head)?.[1] ?? "",
    dynamic,
    auto,
    unsettled: unsettled.length > 0 || hasOnload || undefined,
    headHash: scripted && contentHash(head),
  };

  const json = JSON.stringify({ ...manifest, scripted }).replaceAll("<", "\\u003c");
  return {
    body: text.slice(0, start) + head + added +
      `<script type="application/json" id="slinkit">${json}</script>` + text.slice(end),
    partial: { ...manifest, status, head: head + added, layers },
  };
}

/** Enough of a head for the shell to tell the server's nodes from those that scripts have added. */
function abridge(head: string): string {
  // Twice the excerpt, because parsing turns each CRLF into one character.
  return head.replace(RAW_TEXT, (_, tag, _name, text) => tag + text.slice(0, 2 * EXCERPT));
}
