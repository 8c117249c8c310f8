# The cards on /work/. The home page shows the first three.
- title: Layout chains
  kind: Rendering
  color: coral
  summary: >-
    A page sits in a layout, which sits in another, to any depth. Each marks its content with one
    attribute, and that is all the set-up there is.
  sample: main(data-page=slinkit.page)
  url: /blog/layout-chains/
- title: The shell
  kind: Navigation
  color: teal
  summary: >-
    A click fetches only the layers that the browser lacks and slides the new one in. The layouts
    around it stay put, with their focus and their state.
  sample: "transition: fade"
  url: /blog/what-a-visit-does/
- title: Scoped Sass
  kind: Styles
  color: violet
  summary: >-
    Put a sheet beside a page and it applies to that page alone. Write plain selectors, and invent
    no class names to keep them apart.
  sample: about.md + about.scss
  url: /blog/scoped-styles/
- title: Scripts that clean up
  kind: Behaviour
  color: amber
  summary: >-
    A script beside a page or a layout runs when the visitor arrives, and is told when they leave.
    Its imports are bundled for you.
  sample: export default ({ signal }) => {}
  url: /blog/scripts/
- title: Server or static
  kind: Publishing
  color: teal
  summary: >-
    One render path answers requests and writes the export, so a static host gets the same pages
    as the server sends.
  sample: slinkit export
  url: /blog/serve-or-export/
- title: This starter
  kind: Example
  color: coral
  summary: >-
    A portfolio and a blog in Pug, Markdown and Sass. It has no framework and no web fonts, and
    every page works with JavaScript off.
  sample: slinkit init my-site
  url: /blog/make-it-yours/
