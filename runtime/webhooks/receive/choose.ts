// Tells which of several webhooks on one URL a message is.
import { compareRanks, type Rank } from "../../data/rank.js";
import type { ExpectedWebhook } from "./definition.js";
import { type Message, Reading } from "./reading.js";

/**
 * The readings that fit best: more than one where the schemas cannot tell. Webhooks with no handler take part, so that
 * their messages do not reach the handler of a looser schema. Where none is valid, the nearest has the reason.
 */
export async function bestReadings(
  webhooks: readonly ExpectedWebhook[],
  message: Message,
  isHandled: (webhook: ExpectedWebhook) => unknown,
): Promise<Reading[]> {
  const rankOf = ({ refusal, fit, webhook }: Reading): Rank =>
    [!refusal, fit.constants, fit.properties, refusal?.status !== 415, !!isHandled(webhook)].map(Number);
  let best: Reading[] = [];
  for (const webhook of webhooks) {
    const reading = await new Reading(webhook, message).read();
    // A schema that requires nothing admits every message, which does not make each of them its own.
    if (!isHandled(webhook) && reading.fit.constants + reading.fit.properties === 0) continue;
    const lead = best[0] ? compareRanks(rankOf(reading), rankOf(best[0])) : 1;
    if (lead > 0) best = [];
    if (lead >= 0) best.push(reading);
  }
  return best;
}
