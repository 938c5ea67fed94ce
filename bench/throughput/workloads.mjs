// The data and the requests that every server in the benchmark answers.
export const books = Array.from({ length: 1000 }, (_, id) => ({
  id,
  title: `A history of rivers, volume ${id}`,
  author: { name: id % 7 ? `Author ${id}` : `Zoë Müller ${id}`, born: 1900 + (id % 100) },
  price: 5.25 + (id % 40),
  inStock: id % 3 > 0,
  tags: ["history", "nature", `shelf-${id % 12}`],
  published: `20${10 + (id % 15)}-03-14`,
  summary: `How the ${id % 5 ? "northern" : '"lost"'} rivers shaped the towns that grew along their banks.`,
}));

const prose = [
  "Реки меняют русло, а города остаются. ",
  "川は流れを変え、町は岸に残る。",
  "Les rivières déplacent leur lit 🌊 ",
];
const textOf = (index) => prose[index % prose.length].repeat(6 + (index % 9));

const feed = Array.from({ length: 30 }, (_, index) =>
  index % 2
    ? { kind: "review", stars: 1 + (index % 5), text: textOf(index) }
    : {
        kind: "article",
        title: prose[index % prose.length],
        blocks: [
          { text: textOf(index) },
          { url: `https://pictures.example/${index}.png`, width: 640 },
          { text: textOf(index + 1) },
        ],
      },
);

export const loadFeed = async () => feed;

export const workloads = {
  one: { method: "GET", url: "/books/7?currency=EUR", accept: "application/json", status: 200 },
  list: { method: "GET", url: "/books?limit=100", accept: "application/json", status: 200 },
  post: { method: "POST", url: "/books", accept: "application/json", body: JSON.stringify(books[1]), status: 201 },
  cbor: { method: "GET", url: "/books?limit=100", accept: "application/cbor", status: 200 },
  feed: { method: "GET", url: "/feed", accept: "application/json", status: 200 },
};

/** The value that each workload must be answered with. */
export const answers = { one: books[7], list: books.slice(0, 100), post: books[1], cbor: books.slice(0, 100), feed };
