import { ApiError } from "./problems";

const SUBJECTS: Record<string, string> = {
  username: "The username",
  password: "The password",
  current_password: "That",
};

/** A refusal as a sentence, without the request's field names. */
export function causeOf(error: Error): string {
  const [flaw] = error instanceof ApiError ? error.failure.errors : [];
  if (!flaw) return error.message;
  if (flaw.cause.startsWith("there ")) return `T${flaw.cause.slice(1)}.`;
  return `${SUBJECTS[flaw.field] ?? `The ${flaw.field}`} ${flaw.cause}.`;
}
