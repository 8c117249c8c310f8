interface Data {
  pagination: { group: string; pageNumber: number };
}

/** Data that each of the tag pages works out for itself. */
export default {
  eleventyComputed: {
    title: ({ pagination: { group, pageNumber } }: Data) =>
      pageNumber === 0 ? `Tagged “${group}”` : `Tagged “${group}”, page ${pageNumber + 1}`,
  },
};
