import type { Data } from "../../base/data.ts";

/** The `page` in a template's data. */
export interface PageFacts {
  /** False for a page without a permalink. */
  url: string | false;
  date: Date;
  fileSlug: string;
  filePathStem: string;
  inputPath: string;
  outputPath: string | false;
}

/** A page in a collection, with data of the type `T`. */
export interface CollectionItem<T = Data> extends PageFacts {
  data: T;
  page: PageFacts;
  /** Its HTML, without its layouts. */
  content: string;
}

/** What a JSX page is given: its own data of the type `T`, and what Slinkit adds. */
export type PageProps<T = Data> = T & {
  page: PageFacts;
  collections: { all: CollectionItem[] } & Record<string, CollectionItem[]>;
};

/** What a JSX layout is given. Its HTML is not escaped where it stands as a child. */
export type LayoutProps<T = Data> = PageProps<T> & {
  /** The HTML that the layout wraps. */
  content: string;
  /** The same as `content`. */
  children: string;
  slinkit: {
    /** The value for `data-page` on the element around `content`. */
    page: string;
    /** Places the page's sheets. */
    styles: string;
    /** Places the shell. */
    scripts: string;
  };
};
