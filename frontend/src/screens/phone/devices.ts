/** A seat that this browser holds. */
export interface Device {
  token: string;
  session: string;
  /** The participant's name, to know the seat by. */
  name: string;
  /** The code or personal link that it was reached by. */
  way: JoinSecret;
}

export type JoinSecret = { code: string } | { invitation: string };

export const ANOTHER_CODE = "#new";

/** The secret goes in the fragment, which a browser never sends: `#K7M-4QX`, `#invitation=…`. */
export function secretIn(hash: string): JoinSecret | null {
  const text = hash.replace(/^#/, "");
  const invitation = new URLSearchParams(text).get("invitation");
  if (invitation) return { invitation };
  return text && hash !== ANOTHER_CODE ? { code: text } : null;
}

/** Scanning a code again, or opening a link again, must not make a second person. */
export function deviceJoinedBy(devices: Device[], way: JoinSecret): Device | undefined {
  return devices.find((device) => secretKey(device.way) === secretKey(way));
}

/** The same text for a code however it was typed. That of a link is never equal to a code's. */
export function secretKey(way: JoinSecret): string {
  return "code" in way ? way.code.replace(/[^a-z\d]/gi, "").toUpperCase() : `#${way.invitation}`;
}
