import { api, unwrap } from "@/api/client";
import { useWrite } from "@/api/useWrite";
import { requestFor, type Source } from "@/features/rounds/queries";
import { Button } from "@/ui/Button";
import { Notice } from "@/ui/Notice";
import { EmptyState } from "@/ui/states";

/** In an anonymous round, only one of a person's devices shows which projects are theirs. */
export function TakeShare({ source }: { source: Source }) {
  const path = "/api/v1/sessions/{session}/rounds/{round}/share";
  const taking = useWrite({ mutationFn: () => unwrap(api.POST(path, requestFor(source))) });
  return (
    <>
      <EmptyState
        title="Your projects are open on another device"
        action={
          <Button variant="primary" busy={taking.isPending} onClick={() => taking.mutate()}>
            Continue on this one
          </Button>
        }
      >
        If that device is not yours, its owner can see which projects you were given, and may
        recognise your scores.
      </EmptyState>
      {taking.error && <Notice tone="error">{taking.error.message}</Notice>}
    </>
  );
}
