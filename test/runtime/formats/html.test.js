import { html } from "../../../runtime/formats/html/index.js";
import { array, object, using } from "./support.js";

const { encode } = using(html);
const mainOf = (value) => /<main>(.*)<\/main>/s.exec(encode(value))[1];
const linksOf = (value) => [...encode(value).matchAll(/href="([^"]*)"/g)].map(([, url]) => url);

test("names, strings and titles stay text", () => {
  const page = encode([{ "<i>": "<script>'&\"" }], array(object({}, { name: "</title>" })));
  expect(page).toContain("<title>&lt;/title&gt; list</title>");
  expect(page).toContain('<th scope="col">&lt;i&gt;</th>');
  expect(page).toContain("<span>&lt;script&gt;&#39;&amp;&quot;</span>");
  expect(mainOf("<b>")).toBe("<span>&lt;b&gt;</span>");
});

test("only http and https addresses become links", () => {
  const texts = [
    "https://a.example/?x=1&y=(2)",
    "See (http://b.example/c).",
    'http://d.example"onclick="x',
    "javascript:go()",
    "//e.example",
  ];
  expect(linksOf(texts)).toEqual(["https://a.example/?x=1&amp;y=(2)", "http://b.example/c", "http://d.example"]);
});

test("a list of objects is a table, unless it would be too wide", () => {
  expect(mainOf([{ a: 1 }, { b: null }])).toContain("<tr><td></td><td><small>null</small></td></tr>");
  const wide = Object.fromEntries([..."abcdefghijklm"].map((name) => [name, 1]));
  expect(mainOf([wide])).toMatch(/^<ul><li><dl><dt>a<\/dt><dd><code>1<\/code><\/dd>/);
});
