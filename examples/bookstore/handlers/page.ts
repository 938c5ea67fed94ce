interface Page<Item> {
  status: 200;
  body: Item[];
  headers: { "x-total-count": number };
}

export function page<Item>(items: Item[], { limit, offset }: { limit: number; offset: number }): Page<Item> {
  return { status: 200, body: items.slice(offset, offset + limit), headers: { "x-total-count": items.length } };
}
