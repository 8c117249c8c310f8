import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { exported, exportErrors } from "../../support/sites.ts";

async function read(files) {
  const site = await exported({ ...files, "index.liquid": "{{ people | json }}" });
  return { rows: JSON.parse(site.files["index.html"]), warnings: site.warnings };
}

const ROWS = [{ name: "Zoë", zip: "01234", price: "1,50" }, {
  name: 'Al "B"; Jr',
  zip: "",
  price: "2,00",
}];
const COMMAS = 'name,zip,price\nZoë,01234,"1,50"\n"Al ""B""; Jr",,"2,00"\n';
const SEMICOLONS = 'name;zip;price\nZoë;01234;1,50\n"Al ""B""; Jr";;2,00\n';
const TABS = SEMICOLONS.replace(/;(?! )/g, "\t");

for (
  const [form, [name, text]] of Object.entries({
    "commas and quotes": ["csv", COMMAS],
    "a byte order mark and CRLF": ["CSV", `\uFEFF${COMMAS.replaceAll("\n", "\r\n")}`],
    "semicolons and decimal commas": ["csv", SEMICOLONS],
    "a line that names the separator": ["csv", `sep=;\n${SEMICOLONS}`],
    "tabs": ["tsv", TABS],
    "tabs in UTF-16": ["csv", Buffer.from(`\uFEFF${TABS}`, "utf16le")],
    "Windows-1252": ["csv", Buffer.from(COMMAS, "latin1")],
    "empty rows and columns": ["csv", `\n${SEMICOLONS.replace(/^(.+)$/gm, ";$1;;\n;;;;;")}\n\n`],
    "a title": ["csv", `Staff, by name\n\n${SEMICOLONS}`],
    "a title in a full row": ["csv", `Staff,,\nExported,2024-03-05,\n,,\n${COMMAS}`],
    "a row that groups the columns": ["csv", `Who,,Cost\n${COMMAS}`],
    "spaces after commas": [
      "csv",
      'name, zip, price\nZoë, 01234, "1,50"\n"Al ""B""; Jr", , "2,00"',
    ],
  })
) {
  Deno.test(`a table is read with ${form}`, async () => {
    assert.deepEqual(await read({ [`_data/people.${name}`]: text }), { rows: ROWS, warnings: [] });
  });
}

Deno.test("a table may have one column, short rows, lines in a cell, or no row", async () => {
  const rowsOf = async (text) => (await read({ "_data/people.csv": text })).rows;
  assert.deepEqual(await rowsOf("name\nA; B\n\nC"), [{ name: "A; B" }, { name: "C" }]);
  assert.deepEqual(await rowsOf('a,b\n1\n"x\ny",5" disk'), [{ a: "1", b: "" }, {
    a: "x\ny",
    b: '5" disk',
  }]);
  assert.deepEqual(await rowsOf("a,b\n"), []);
  assert.deepEqual(await rowsOf(""), []);
});

Deno.test("no cell is lost to a column without a name of its own", async () => {
  const { rows, warnings } = await read({ "_data/people.csv": 'a,a,b\n"1\n",2,3\n4,5,6,7' });
  assert.deepEqual(rows[1], { a: "4", column2: "5", b: "6", column4: "7" });
  assert.match(warnings[0], /^_data\/people\.csv:1: Two columns are named "a"/);
  assert.match(warnings[1], /^_data\/people\.csv:4: A cell is in a column with no name/);
});

Deno.test("a quotation mark that is never closed is an error with its line", async () => {
  const errors = await exportErrors({ "_data/people.csv": 'a,b\n1,2\n"3,4\n5,6', "index.md": "" });
  assert.match(errors, /^_data\/people\.csv:3: A quotation mark/);
});

Deno.test("a site that reads a table itself keeps its own data", async () => {
  const table = { "_data/people.csv": '"broken' };
  assert.deepEqual((await read({ ...table, "_data/people.js": "export default [1]" })).rows, [1]);
  const own = 'export default (config) => config.addDataExtension("csv", () => [2])';
  assert.deepEqual((await read({ ...table, "slinkit.config.js": own })).rows, [2]);
  const { files } = await exported({
    ...table,
    "eleventy.config.mjs": "export default () => {}",
    "index.liquid": "[{{ people }}]",
  });
  assert.equal(files["index.html"], "[]");
});
