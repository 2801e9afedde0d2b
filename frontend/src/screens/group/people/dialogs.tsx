import { useState } from "react";
import { api, unwrap } from "@/api/client";
import { useSessionMutation } from "@/api/phaseActions";
import type { Schemas } from "@/api/types";
import { useEditRoom } from "@/features/rounds/room";
import { useOpenSession } from "@/shell/openSession";
import { FormDialog } from "@/ui/FormDialog";
import { Checkbox, Field, Select } from "@/ui/inputs";

const REACHES = [
  { value: "everyone", label: "Everyone here, and those who join later" },
  { value: "newcomers", label: "Only those who join later" },
] as const;

interface PersonDialogProps {
  person: Schemas["Participant"];
  onClose: () => void;
}

export function RightsDialog(props: { newcomers: Schemas["Rights"]; onClose: () => void }) {
  const [rights, setRights] = useState(props.newcomers);
  const [reach, setReach] = useState<"everyone" | "newcomers">("everyone");
  const editing = useEditRoom(useOpenSession().id);
  const edit = { newcomers: rights, everyone: reach === "everyone" ? rights : null };
  return (
    <FormDialog
      title="Rights for all"
      description="Observers stay observers: those who joined to watch, or whose rights you took one by one. You can make exceptions in the list afterwards."
      verb="Set the rights"
      busy={editing.isPending}
      error={editing.error?.message}
      onSubmit={() => editing.mutate(edit, { onSuccess: props.onClose })}
      onClose={props.onClose}
    >
      <Checkbox
        value={rights.may_weigh}
        onChange={(granted) => setRights({ ...rights, may_weigh: granted })}
      >
        May state weights
      </Checkbox>
      <Checkbox
        value={rights.may_score}
        onChange={(granted) => setRights({ ...rights, may_score: granted })}
      >
        May score projects
      </Checkbox>
      <Field label="For whom">
        <Select value={reach} options={REACHES} onChange={setReach} />
      </Field>
    </FormDialog>
  );
}

export function RemoveDialog({ person, onClose }: PersonDialogProps) {
  const session = useOpenSession().id;
  const params = { path: { session, participant: person.id } };
  const removing = useSessionMutation<void, unknown>(session, () =>
    unwrap(api.DELETE("/api/v1/sessions/{session}/participants/{participant}", { params })),
  );
  return (
    <FormDialog
      danger
      title={`Remove ${person.name}?`}
      description="Their answers to open rounds with names are withdrawn. Anonymous answers stay, since taking them out would show what they were. To keep them from joining again, lock the room."
      verb="Remove"
      busy={removing.isPending}
      error={removing.error?.message}
      onSubmit={() => removing.mutate(undefined, { onSuccess: onClose })}
      onClose={onClose}
    />
  );
}
