import createClient from "openapi-fetch";
import { ApiError } from "./problems";
import type { paths } from "./schema.generated";

/** The public API, typed by its OpenAPI document. A facilitator's cookie goes with each call. */
export const api = createClient<paths>({ headers: { "X-Requested-With": "Coreband" } });

interface Answer<Data> {
  data?: Data;
  error?: unknown;
  response: Response;
}

/** The data of a call, as in `unwrap(api.GET(…))`. Anything else is thrown as an ApiError. */
export async function unwrap<Data>(call: Promise<Answer<Data>>): Promise<Data> {
  const { data, error, response } = await call.catch((cause: unknown) => {
    const timedOut = cause instanceof DOMException && cause.name === "TimeoutError";
    throw cause instanceof TypeError || timedOut ? new ApiError(0, null) : cause;
  });
  if (!response.ok) throw new ApiError(response.status, error);
  return data as Data;
}

/** The headers of a caller who holds a token and no cookie, such as the projector. */
export function bearer(token: string | undefined): Record<string, string> {
  return token ? { Authorization: `Bearer ${token}` } : {};
}

/** 128 random bits, as 32 characters. Plain http has no crypto.randomUUID. */
export function randomKey(): string {
  const words = crypto.getRandomValues(new Uint32Array(4));
  return Array.from(words, (word) => word.toString(16).padStart(8, "0")).join("");
}
