import type { Config, Settings } from "slinkit";
import { contactRoute } from "./_server/contact.ts";

const DATE = new Intl.DateTimeFormat("en-GB", { dateStyle: "long", timeZone: "UTC" });
const WORDS_A_MINUTE = 220;

/** The site's own helpers. Pug calls them as functions, and Markdown as Liquid tags and filters. */
export default function (config: Config): Settings {
  config.addFilter("longDate", (date: Date | string) => DATE.format(new Date(date)));
  config.addFilter("isoDate", (date: Date | string) => new Date(date).toISOString().slice(0, 10));
  config.addFilter("readingTime", (text: string) => {
    return `${Math.ceil(text.split(/\s+/).length / WORDS_A_MINUTE)} min read`;
  });

  // An export has no server. On Netlify, its own Forms service receives the contact form.
  if (config.mode !== "export") config.addPlugin(contactRoute);

  return { dir: { output: "../build" } };
}
