import { printable } from "../../support/printable.js";

/** Runs `work` with a line on the terminal that it may rewrite, and that is erased at the end. */
export async function withProgress<Result>(work: (show: (text: string) => void) => Promise<Result>): Promise<Result> {
  const { stderr } = process;
  if (!stderr.isTTY || process.env.TERM === "dumb") return work(() => {});
  // A line that wrapped could not be erased.
  const show = (text: string): void =>
    void stderr.write(`\r\x1b[K${printable(text).slice(0, (stderr.columns || 80) - 1)}`);
  try {
    return await work(show);
  } finally {
    show("");
  }
}
