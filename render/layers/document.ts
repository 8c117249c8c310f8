import type { Manifest } from "../../client/protocol.ts";
import type { Assets } from "../assets/assets.ts";
import { escapeHtml } from "../base/escape_html.ts";
import { contentHash } from "../base/hash.ts";
import { encodePath } from "../base/url_path.ts";
import type { Output } from "../registry/output.ts";
import type { Run } from "../registry/run.ts";
import { policyText, type SecurityPolicy } from "../registry/security_policy.ts";
import type { Hosting } from "../registry/serving.ts";
import { isDynamic, type Page } from "../routes/page.ts";
import { checkContainer, checkEmptyDataPage, type ExpectedContainer } from "./check_containers.ts";
import { bodySelector, nestedContainers, selectorOf } from "./containers.ts";
import { outline } from "./find_outline.ts";
import { manifestTag, type PartialSource } from "./manifest.ts";
import { earlyTag, isAuto, readScripts } from "./page_scripts.ts";
import { onloadWarning, scriptWarning } from "./script_warnings.ts";
import { withSentMarkup } from "./sent_markup.ts";

// These match the placeholders for styles and scripts. A minifier may have rewritten the attribute.
const STYLES_SLOT = /<template data-slinkit-styles(?:=(?:""|''))?><\/template>/g;
const SCRIPTS_SLOT = /<template data-slinkit-scripts(?:=(?:""|''))?><\/template>/g;
const OWN_CODE = /<script(?![^>]*json)| onload=/i;

/** The options of `finishDocument`. */
interface FinishOptions {
  page: Page;
  openings: ExpectedContainer[];
  registry: Run & Output & Hosting & SecurityPolicy;
  assets: Assets;
  /** The code of the inline scripts that a Content Security Policy made into files, by URL. */
  movedScripts?: Map<string, string>;
}

/** Adds a page's styles, scripts, shell and manifest to its transformed HTML. */
export async function finishDocument(
  html: string,
  { page, openings, registry, assets, movedScripts }: FinishOptions,
): Promise<{ body: string; partial?: PartialSource }> {
  const emptyDataPage = openings.length === 0 && checkEmptyDataPage(html, page.template);
  if (emptyDataPage) registry.warn(emptyDataPage);
  const hasSlots = html.includes("template data-slinkit-");
  if (openings.length === 0 && !hasSlots) {
    assets.warnIfUnlinked(page);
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
  const { text, unmarked, firstMarked, importMap } = readScripts(filled, shell);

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
  const ids = [bodyId ?? page.layouts.at(-1)!.id, ...containers.map(({ id }) => id)];

  const auto = isAuto(text, parts, containers);
  const hasOnload = "onload" in parts.bodyAttributes;
  if (registry.mode === "dev" || registry.mode === "export" && !auto) {
    for (const tag of unmarked) {
      const code = movedScripts?.get(tag.attributes.src!);
      const written = code ? { ...tag, attributes: {}, text: code } : tag;
      registry.warn(scriptWarning(written, { page, auto }));
    }
    if (hasOnload) registry.warn(onloadWarning(page));
  }

  const added = (auto ? earlyTag(early.loads) : "") + (styled === html ? links : "") +
    preloads.map((href) => `<link rel="modulepreload" href="${escapeHtml(href)}">`).join("") +
    (filled === styled ? shellTag : "");
  const { start, end } = parts.head;
  // The shell's script that tracks the page's `data-slinkit="once"` and `"each"` scripts has to run
  // before the first of them.
  const cut = Math.min(firstMarked?.start ?? end, end);
  const head = text.slice(start, cut) + (firstMarked ? earlyTag(early.tags) : "") +
    text.slice(cut, end);
  const rootLayer = bodyId === undefined ? 0 : -1;
  const modules = [
    ...main ? [{ src: main, layer: -1, persist: true }] : [],
    ...scripts.map(({ src, scope }) => ({ src, layer: Math.max(rootLayer, ids.indexOf(scope!)) })),
  ];
  const fixed = importMap + (policyText(registry, "meta") ?? "");
  const prefix = encodePath(registry.pathPrefix);
  const { transition, clientData } = page.data;
  // The members that are the same on most pages come first, so that a shared dictionary holds them.
  const manifest: Manifest = {
    // A document can't change its import map or security policy. They are hashed into the build id,
    // so that the shell does a full load when they differ.
    build: fixed ? contentHash(build + fixed) : build,
    prefix: prefix === "/" ? undefined : prefix,
    transition: transition === false ? "none" : transition?.toString(),
    scripts: modules.length > 0 ? modules : undefined,
    auto: auto || undefined,
    unsettled: unmarked.length > 0 || hasOnload || undefined,
    containers: [bodySelector(ids[0]!), ...containers.map((it) => selectorOf(text, it))],
    data: clientData,
  };

  const whole = text.slice(0, start) + head + added + manifestTag(manifest) + text.slice(end);
  const shift = whole.length - text.length;
  const partial: PartialSource = {
    html: whole,
    layers: [parts.body, ...containers].map((it, index) => ({
      id: ids[index]!,
      start: it.start + shift,
      end: it.end + shift,
    })),
    url: prefix + (page.href ?? encodePath(String(page.url))).slice(1),
    dynamic: isDynamic(page, registry) || undefined,
  };
  return { body: OWN_CODE.test(html) ? withSentMarkup(partial) : whole, partial };
}
