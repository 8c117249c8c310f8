/**
 * Run by Node: builds the sites in the named folders with the real Eleventy, and prints their pages
 * as JSON. They can share a process because no two share a path, which is what its caches go by.
 */

import { readFileSync } from "node:fs";
import process from "node:process";
import { pathToFileURL } from "node:url";

const home = pathToFileURL("node_modules/@11ty/eleventy/");
const load = async (path) => (await import(new URL(path, home))).default;
const { exports } = JSON.parse(readFileSync(new URL("package.json", home)));
const Eleventy = await load((exports["."] ?? exports).import);
const TemplateMap = await load("src/TemplateMap.js");

const [order, ...names] = process.argv.slice(2);

let hasCircle;

// Eleventy lists templates as their data arrives. Another order stands for a slower disk.
const { prototype } = TemplateMap;
const ordering = prototype.addAllToGlobalDependencyGraph
  ? "addAllToGlobalDependencyGraph"
  : "cache";
const putInOrder = prototype[ordering];
prototype[ordering] = function () {
  const turn = Number(order);
  if (turn > 0) this.map.push(...this.map.splice(0, (turn >> 1) % this.map.length));
  if (turn % 2 === 1) this.map.reverse();
  return putInOrder.call(this);
};
const { cache } = prototype;
prototype.cache = function () {
  return cache.call(this).then(() => hasCircle = goesRound(this.config.uses.map));
};

/** Whether a page waits for a list that waits for that page, so that one of them comes too early. */
function goesRound({ outgoingEdges }) {
  const needsOf = (node) => outgoingEdges.get?.(node) ?? outgoingEdges[node] ?? [];
  const clear = new Set();
  const leadsBack = (node, trail) =>
    trail.includes(node) ||
    !clear.has(node) &&
      (needsOf(node).some((it) => leadsBack(it, [...trail, node])) || !clear.add(node));
  return [...outgoingEdges.keys?.() ?? Object.keys(outgoingEdges)].some((it) => leadsBack(it, []));
}

const messagesOf = (error) => error ? `${error.message}\n${messagesOf(error.originalError)}` : "";

const builds = {};
for (const name of names) {
  const options = { configPath: `${name}/eleventy.config.js`, quietMode: true };
  const eleventy = new Eleventy(undefined, undefined, options);
  eleventy.disableLogger();
  try {
    const pages = (await eleventy.toJSON()).filter(({ outputPath }) => outputPath);
    const pathOf = ({ outputPath }) => outputPath.slice(`./${name}/_site/`.length);
    builds[name] = {
      hasCircle,
      files: Object.fromEntries(pages.map((it) => [pathOf(it), it.content])),
    };
  } catch (error) {
    builds[name] = { error: messagesOf(error) };
  }
}
process.exitCode = 0;
console.log(JSON.stringify(builds));
