import assert from "node:assert/strict";
import { site } from "../suite.ts";

const SLOW = "html { --slinkit-leave: slinkit-out 1ms; --slinkit-enter: slinkit-in 600s linear }";

/** Cases 40 and 54: what moves, and what stays. */
export function transitionCases(test) {
  test(
    "40: the containers move, and nothing else",
    site({ "_layouts/index.css": SLOW }),
    async (tab) => {
      await tab.open("/");
      await tab.follow("/a/");
      const moving = await tab.until(() => {
        const all = document.getAnimations().filter((it) => it.playState === "running");
        return all.length === 1 && all[0].animationName === "slinkit-in" &&
          all[0].effect.pseudoElement;
      });
      assert.equal(moving, "::view-transition-new(slinkit-new)");
      await tab.viewing(() => tab.run(() => document.getAnimations().forEach((it) => it.finish())));
    },
  );

  test(
    "54: a sticky header stays on top under a scripted transition",
    site({
      home: '<div style="height:4000px;background:pink"></div>',
      "_layouts/index.css": "nav { position: sticky; top: 0; padding: 20px; background: gold }",
      "_main.mjs": `export const transitions = { "slide-up"(from) {
      from.inert = false;
      const { x, y } = $("#a").getBoundingClientRect();
      log.push(document.elementFromPoint(x + 2, y + 2).id);
    } }`,
    }),
    async (tab) => {
      await tab.open("/");
      await tab.run(() => scrollTo(0, 1500));
      await tab.click("#a");
      assert.deepEqual(await tab.log(), ["a"]);
      assert.equal(await tab.run(() => getComputedStyle($("nav")).zIndex), "auto");
    },
  );

  test(
    "54: in the fallback, a fixed bar slides in with its page",
    site({
      a: '<div style="height:3000px"></div><div id="bar" style="position:fixed;inset:auto 0 0;height:60px"></div>',
      "_layouts/index.css": SLOW,
    }),
    async (tab) => {
      const place = () =>
        ["x", "y", "width"].map((it) => Math.round($("#bar").getBoundingClientRect()[it]));
      await tab.open("/");
      await tab.follow("/a/");
      await tab.until(() =>
        $("#bar") && $("main").getAnimations().some((it) => {
          it.pause();
          return it.currentTime = 599_999;
        })
      );
      const nearlyIn = await tab.run(place);
      await tab.viewing(() => tab.run(() => $("main").getAnimations()[0].finish()));
      assert.deepEqual(nearlyIn, await tab.run(place));
    },
    { mode: "fallback" },
  );
}
