import { images } from "slinkit";

export default function (config) {
  config.addPlugin(images, { widths: [4], formats: [] });
}
