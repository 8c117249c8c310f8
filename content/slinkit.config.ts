import { type Config, feed, navigation, type Settings, sitemap } from "slinkit";
import { contactRoute } from "./_server/contact.ts";

const DATE = new Intl.DateTimeFormat("en-GB", { dateStyle: "long", timeZone: "UTC" });
const WORDS_A_MINUTE = 220;

/** The site's plugins, and its own helpers: functions in Pug, and Liquid tags in Markdown. */
export default function (config: Config): Settings {
  config.addPlugin(feed);
  config.addPlugin(sitemap);
  config.addPlugin(navigation, { fromUrls: true });
  config.addCategories();
  // An export has no server. On Netlify, its own Forms service receives the contact form.
  if (config.mode !== "export") config.addPlugin(contactRoute);

  config.addFilter("longDate", (date: Date | string) => DATE.format(new Date(date)));
  config.addFilter("isoDate", (date: Date | string) => new Date(date).toISOString().slice(0, 10));
  config.addFilter("readingTime", (text: string) => {
    return `${Math.ceil(text.split(/\s+/).length / WORDS_A_MINUTE)} min read`;
  });
  // The blank lines let Markdown work inside the element.
  config.addPairedShortcode("note", (text: string) => {
    return `<div class="note" role="note">\n\n${text.trim()}\n\n</div>`;
  });

  return { dir: { output: "../build" } };
}
