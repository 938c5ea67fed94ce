// Which of an operation's responses describes a status: https://spec.openapis.org/oas/v3.2.0#responses-object

/** Keyed by status, by a range such as `4XX`, or by `default`. */
export type ByStatus<Entry> = Readonly<Record<string, Entry>>;

/** The entry of the exact status, else of its range, else the default. */
export function forStatus<Entry>(table: ByStatus<Entry>, status: number | string): Entry | undefined {
  return table[status] ?? table[`${`${status}`[0]}XX`] ?? table.default;
}

export function byStatus<Response extends { status: string }>(responses: readonly Response[]): ByStatus<Response> {
  return Object.fromEntries(responses.map((response) => [response.status, response]));
}

/** The responses that `Accept` is negotiated against: the 2xx, else the 3xx, else the default. */
export function successesOf<Response extends { status: string }>(responses: readonly Response[]): Response[] {
  const classes = ["2", "3", "default"].map((start) => responses.filter(({ status }) => status.startsWith(start)));
  return classes.find((found) => found.length > 0) ?? [];
}
