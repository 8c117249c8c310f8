import { type CachedFetch, pure } from "slinkit";

const PER_PAGE = 100;

/** The fields of DEV's API response that the site uses. */
interface Article {
  title: string;
  description: string;
  url: string;
  published_at: string;
}

/** Fetches your posts on DEV (dev.to), newest first. With none, the home page lists the blog. */
async function articles({ cachedFetch }: { cachedFetch: CachedFetch }): Promise<object[]> {
  const key = Deno.env.get("DEV_API_KEY");
  if (!key) {
    console.log("DEV_API_KEY is not set, so the home page lists the local posts.");
    return [];
  }
  const api = Deno.env.get("DEV_API_URL") || "https://dev.to/api";
  const headers = { "api-key": key, "accept": "application/vnd.forem.api-v1+json" };
  const found: Article[] = [];
  try {
    for (let page = 1;; page++) {
      const url = `${api}/articles/me/published?page=${page}&per_page=${PER_PAGE}`;
      const batch = await cachedFetch<Article[]>(url, { headers });
      found.push(...batch);
      if (batch.length < PER_PAGE) break;
    }
  } catch (error) {
    console.warn(`Warning: ${(error as Error).message} The home page lists the local posts.`);
    return [];
  }
  return found.map(({ title, description, url, published_at: date }) => {
    return { title, description, url, date, label: "On DEV" };
  });
}

// It remembers nothing between calls, so `dev` can call it again after a save, and need not restart.
export default pure(articles);
