import { type Config, feed, navigation, type Settings, sitemap } from "slinkit";

// Intl.DateTimeFormat knows every language, but its first use adds a tenth to a server's start.
const MONTHS =
  "January February March April May June July August September October November December"
    .split(" ");
const WORDS_A_MINUTE = 220;

/** The site's plugins, and its own helpers: functions in Pug, and Liquid tags in Markdown. */
export default function (config: Config): Settings {
  config.addPlugin(feed);
  config.addPlugin(sitemap);
  config.addPlugin(navigation, { fromUrls: true });
  config.addCategories();

  config.addFilter("longDate", (given: Date | string) => {
    const date = new Date(given);
    if (isNaN(date.getTime())) throw new Error(`"${given}" is not a date. Write it as 2018-10-30.`);
    return `${date.getUTCDate()} ${MONTHS[date.getUTCMonth()]} ${date.getUTCFullYear()}`;
  });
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
