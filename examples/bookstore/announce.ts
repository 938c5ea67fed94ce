import { createWebhooks, type Review } from "./api/index.js";

const { WEBHOOK_URL, WEBHOOK_SECRET } = process.env;

// This URL is the shop's own setting, so it may be private. Never allow that for a URL that a caller has registered.
const webhooks = createWebhooks({ secret: WEBHOOK_SECRET, allowPrivateAddresses: true });

/** Never rejects, so that nothing need wait for it. A shop that must not lose a message would put it in a queue. */
export async function announceReview(bookId: number, review: Review): Promise<void> {
  if (!WEBHOOK_URL) return;
  try {
    const { ok, status } = await webhooks.reviewPosted(WEBHOOK_URL, {
      body: { type: "review.posted", bookId, review },
    });
    if (!ok) console.error(`The announcement of review ${review.id} was answered with ${status}`);
  } catch (error) {
    console.error(`Review ${review.id} was not announced:`, error);
  }
}
