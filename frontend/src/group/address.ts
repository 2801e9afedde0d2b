export const THIS_COMPUTER = ["localhost", "127.0.0.1", "[::1]"];

/**
 * A link from the server, as another device can follow it. A server that knows only its own
 * loopback address is evidently reached at `here`, as it is behind a proxy.
 */
export function sharedLink(link: string, here: Pick<URL, "origin"> = window.location) {
  const given = new URL(link, here.origin);
  const local = THIS_COMPUTER.includes(given.hostname);
  const url = local ? new URL(given.pathname + given.hash, here.origin) : given;
  return { url: url.href, reachable: !THIS_COMPUTER.includes(url.hostname) };
}

/** An address as someone would type it. */
export function typedAddress(joinUrl: string): string {
  return joinUrl.replace(/^https?:\/\/|#.*$/g, "");
}
