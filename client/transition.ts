import { animationOf, type Play } from "./base/play.ts";
import { onAbort } from "./base/wait.ts";

/** Plays the transition that CSS defines. It may fail before it has called `update`. */
export async function playStyled(
  { from, containers, update, style, pinned, back, signal }: Play,
): Promise<void> {
  // Only the containers are captured, so the kept layers stay live and can be clicked.
  const oldBox = from.getBoundingClientRect();
  style(`${containers[0]}{view-transition-name:slinkit-old}`);
  const transition = document.startViewTransition(() => {
    const newBox = update().getBoundingClientRect();
    // Snapshots are painted over everything, so cut out of them what should be on top.
    const holes = pinned.map((it) => it.getBoundingClientRect());
    const rules = [oldBox, newBox].map(({ x, y }, step) => {
      const age = step ? "new" : "old";
      const path = holes.map((it) =>
        `M${it.x - x} ${it.y - y}h${it.width}v${it.height}h-${it.width}z`
      ).join("");
      return `::view-transition-${age}(slinkit-${age}){${animationOf(step, back)}}` +
        `::view-transition-group(slinkit-${age}){clip-path:inset(${newBox.y - y}px 0 0)}` +
        `::view-transition-image-pair(slinkit-${age})` +
        `{clip-path:path(evenodd,"M0 0h1e6v1e6h-1e6z${path}")}`;
    });
    style(`${containers[1]}{view-transition-name:slinkit-new}${rules.join("")}`);
  });
  onAbort(signal, () => transition.skipTransition());
  // This rejects whenever the animation is skipped.
  transition.ready.catch(() => {});
  await transition.finished;
}
