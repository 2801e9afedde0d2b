import { capitalise } from "@/ui/format";
import type { Failure, Problem } from "./types";

/** The server said no, or could not be reached. Its message is fit to show. */
export class ApiError extends Error {
  /** 0 when there was no answer at all. */
  readonly status: number;
  /** With a `code` to act on, if the answer was a problem document. */
  readonly failure: Failure & Partial<Problem>;

  constructor(status: number, problem: unknown) {
    const failure = { ...blankFailure(status), ...(isProblem(problem) ? problem : {}) };
    super(failure.detail);
    this.status = status;
    this.failure = failure;
  }

  /** What is wrong with one field of the request, to show beside its control. */
  causeAt(field: string): string | undefined {
    return this.failure.errors.find((flaw) => flaw.field === field)?.cause;
  }
}

export function hasStatus(error: unknown, ...statuses: number[]): error is ApiError {
  return error instanceof ApiError && statuses.includes(error.status);
}

/** The server or its database was out of reach, so asking again may work. */
export function isTransient(error: unknown): boolean {
  return hasStatus(error, 0, 502, 503, 504);
}

/** Whether the body is the API's problem document, and not for example a proxy's error page. */
function isProblem(body: unknown): body is Partial<Failure> {
  return typeof (body as Partial<Failure> | undefined)?.detail === "string";
}

function blankFailure(status: number): Failure {
  const detail =
    status === 0
      ? "The server cannot be reached. Check the connection, and try again."
      : `The server could not answer (error ${status}). Try again in a moment.`;
  return { code: "unavailable", detail, headline: null, errors: [], culprits: [], shortfall: null };
}

const SUBJECTS: Record<string, string> = {
  username: "The username",
  password: "The password",
  current_password: "That",
};

/** A refusal as a sentence, without the request's field names. */
export function causeOf(error: Error): string {
  const [flaw] = error instanceof ApiError ? error.failure.errors : [];
  if (!flaw) return error.message;
  if (flaw.cause.startsWith("there ")) return `${capitalise(flaw.cause)}.`;
  return `${SUBJECTS[flaw.field] ?? `The ${flaw.field}`} ${flaw.cause}.`;
}
