import { mayPass } from "./problems";

const PAUSES = [300, 1_500];

/** Sends a write again if its answer is lost. The key keeps it from taking effect twice. */
export async function sendOnce<Data>(
  send: (header: { "Idempotency-Key": string }) => Promise<Data>,
): Promise<Data> {
  // Plain http has no crypto.randomUUID.
  const header = { "Idempotency-Key": crypto.getRandomValues(new Uint32Array(4)).join("-") };
  for (const pause of PAUSES) {
    try {
      return await send(header);
    } catch (error) {
      if (!mayPass(error)) throw error;
    }
    await new Promise((resolve) => setTimeout(resolve, pause));
  }
  return send(header);
}
