import { useQuery } from "@tanstack/react-query";
import { api, unwrap } from "@/api/client";
import { useSessionMutation } from "@/api/phaseActions";
import { sessionKey } from "@/api/queryClient";
import { useOpenSession } from "@/shell/openSession";
import { Button } from "@/ui/Button";
import { formatCount } from "@/ui/format";
import { Notice } from "@/ui/Notice";
import { reportFailure } from "@/ui/Toasts";
import { sheetOf } from "../sheet/sheet";
import { useDraft } from "./useDraft";

const PATH = "/api/v1/sessions/{session}/draft/set-aside";

/** Tells of a draft that an import has replaced, until someone restores or deletes it. */
export function SetAsideNotice() {
  const { id: session } = useOpenSession();
  const { store, locked } = useDraft();
  const request = { params: { path: { session } } };
  const { data: aside } = useQuery({
    queryKey: sessionKey(session, "set-aside"),
    queryFn: async () => (await unwrap(api.GET(PATH, request))) ?? null,
  });
  const forget = useSessionMutation<void, unknown>(session, () =>
    unwrap(api.DELETE(PATH, request)),
  );
  if (!aside || locked) return null;

  const sheet = sheetOf(aside.model);
  const importer = aside.replaced_by === aside.author ? "" : ` by ${aside.replaced_by}`;
  const remove = () => forget.mutate(undefined, { onError: reportFailure });
  function restore() {
    store.edit(() => sheet);
    remove();
  }
  return (
    <Notice
      tone="warning"
      title={`An import${importer} replaced the draft that ${aside.author} had saved`}
      actions={
        <>
          <Button small onClick={restore}>
            Restore it as the draft
          </Button>
          <Button small onClick={remove}>
            Delete it
          </Button>
        </>
      }
    >
      It has {formatCount(sheet.criteria.length, "criterion", "criteria")} and{" "}
      {formatCount(sheet.projects.length, "project")}. Restoring it replaces what is below, and
      leaves the phases as they are.
    </Notice>
  );
}
