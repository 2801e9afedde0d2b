import { afterEach, expect, test, vi } from "vitest";
import { followStream } from "./eventStream";

afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllGlobals();
});

type Reply = (signal: AbortSignal) => Response;

/** Follows a server that gives these replies in turn, until an event says "last". */
async function heardFrom(...replies: Reply[]): Promise<string[]> {
  vi.useFakeTimers();
  vi.stubGlobal("fetch", async (_: string, { signal }: { signal: AbortSignal }) =>
    replies.shift()?.(signal),
  );
  const heard: string[] = [];
  const stop = new AbortController();
  const following = followStream("/events", {}, stop.signal, {
    onOpen: () => undefined,
    onDrop: (status) => heard.push(`dropped ${status}`),
    onData: (data) => {
      heard.push(data);
      if (data === "last") stop.abort();
    },
  });
  while (!stop.signal.aborted) await vi.advanceTimersByTimeAsync(1000);
  await following;
  return heard;
}

const saying = (data: string) => () => new Response(`: ping\n\ndata: ${data}\n\n`);

test("a stream comes back after it ends, and after a proxy's error", async () => {
  const badGateway = () => new Response("", { status: 502 });
  expect(await heardFrom(saying("first"), badGateway, saying("last"))).toEqual([
    "first",
    "dropped 0",
    "dropped 502",
    "last",
  ]);
});

test("a stream that falls silent is opened afresh", async () => {
  const silent: Reply = (signal) =>
    new Response(
      new ReadableStream({
        start: (stream) => signal.addEventListener("abort", () => stream.error(signal.reason)),
      }),
    );
  expect(await heardFrom(silent, saying("last"))).toEqual(["dropped 0", "last"]);
});
