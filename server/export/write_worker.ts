/** The thread that writes a large export. It is sent the folders, and then batches of files. */

import { createFileWriter, type Folders, type Write } from "./write_files.ts";

addEventListener("message", ({ data: folders }: MessageEvent<Folders>) => {
  const write = createFileWriter(folders);
  addEventListener("message", ({ data }: MessageEvent<Write[]>) => postMessage(write(data)));
}, { once: true });
