/** The posts that every tool is given, made from a seed. */

import { seeded } from "../support/random.ts";

const WORDS =
  ("a the of and to in layout page route render server browser chain style script fast " +
    "small cache data static site link swap layer visit shell export folder template content " +
    "between without because before after every each only never always").split(" ");

/** Posts of about 1 KB. `rich` ones also have tags and a block of code. */
export function makePosts(count, { rich = false } = {}) {
  const random = seeded(2026);
  const words = (n) => Array.from({ length: n }, () => random.pick(WORDS)).join(" ");
  const sentence = () => `${words(6)} *${words(2)}* ${words(5)}.`;
  return Array.from({ length: count }, (_, n) => {
    const date = new Date(Date.UTC(2015, 0, 1) + n * 7_200_000).toISOString().replace(".000", "");
    const tags = rich ? `tags: [topic-${random.int(20)}, area-${random.int(5)}]\n` : "";
    const code = `\`\`\`js\nconst ${random.pick(WORDS)}${n} = await load("${words(2)}");\n` +
      `export function run(times = ${n}) {\n  return times * 2;\n}\n\`\`\``;
    const body = [
      [sentence(), sentence(), sentence(), sentence()].join(" "),
      `## ${words(3)}`,
      `${sentence()} [${words(2)}](/posts/post-${random.int(count)}/) ${sentence()} ${sentence()}`,
      `- ${words(5)}\n- **${words(2)}** ${words(3)}\n- \`${words(1)}\` ${words(4)}`,
      rich ? code : `${sentence()} ${sentence()} ${sentence()}`,
    ].join("\n\n");
    return [
      `post-${n}.md`,
      `---\ntitle: Post ${n} ${words(4)}\ndate: ${date}\n${tags}---\n${body}\n`,
    ];
  });
}

/** The posts as files below a folder. */
export function inFolder(folder, posts) {
  return Object.fromEntries(posts.map(([name, text]) => [`${folder}/${name}`, text]));
}
