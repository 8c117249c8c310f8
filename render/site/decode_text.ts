import { Buffer } from "node:buffer";
import { type Fault, placeAt } from "../site_error.ts";

const HINT = "Save the file as UTF-8.";

/** Bytes that Windows-1252 lacks, or more accents in a row than a Western language has. */
const NOT_WESTERN = /[\x81\x8D\x8F\x90\x9D]|[À-ÿ]{4}|(?:[À-ÿ][¡-¿]){2}|(?:[‚ƒ][^\p{ASCII}]){2}/u;

/**
 * Decodes UTF-8, UTF-16 or Windows-1252, telling them apart by their bytes. Where they are none of
 * those it calls `doubt`, and if that returns, reads them as UTF-8.
 */
export function decodeText(bytes: Buffer, doubt: (message: string, fault: Fault) => void): string {
  const wide = wideEncoding(bytes);
  const text = wide ? new TextDecoder(wide).decode(bytes) : bytes.toString();
  const refuse = (message: string, offset: number, within = text): string => {
    doubt(message, { ...placeAt(within, offset), hint: HINT });
    return bytes.toString();
  };
  if (text.includes("\0")) return refuse("This file is not text.", text.indexOf("\0"));
  if (wide || Buffer.from(text).equals(bytes)) return text;

  const western = new TextDecoder("windows-1252").decode(bytes);
  const odd = NOT_WESTERN.exec(western);
  if (/[^\p{ASCII}\uFFFD]/u.test(text)) {
    const message = "This file mixes UTF-8 with another encoding, or is in one that is not known.";
    return refuse(message, text.indexOf("\uFFFD"));
  }
  const message = "This file is not in UTF-8, UTF-16 or Windows-1252.";
  return odd ? refuse(message, odd.index, western) : western;
}

/** UTF-16 shows by its byte-order mark, or else by the zero in each ASCII character. */
function wideEncoding(bytes: Buffer): "utf-16le" | "utf-16be" | undefined {
  if (bytes[0] === 0xFF && bytes[1] === 0xFE) return "utf-16le";
  if (bytes[0] === 0xFE && bytes[1] === 0xFF) return "utf-16be";
  const start = bytes.subarray(0, 1024);
  const zeros = (side: number): number => start.filter((it, at) => !it && at % 2 === side).length;
  const [even, odd] = [zeros(0), zeros(1)];
  if (bytes.length % 2 === 1 || Math.abs(even - odd) < start.length / 16) return undefined;
  return odd > even ? "utf-16le" : "utf-16be";
}
