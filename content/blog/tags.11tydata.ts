import { pure } from "slinkit";

interface Data {
  pagination: { group: string; pageNumber: number };
}

interface Filters {
  t(key: string, values: object): string;
}

/** Data that is computed separately for each tag page. */
export default {
  eleventyComputed: {
    title: pure(function (this: Filters, { pagination: { group, pageNumber } }: Data) {
      const title = this.t("blog.tagged", { tag: group });
      return pageNumber === 0 ? title : this.t("blog.laterPage", { title, page: pageNumber + 1 });
    }),
  },
};
