import type { Rule } from "@/api/types";
import { FormDialog } from "@/ui/FormDialog";
import { Consequences } from "./Consequences";
import { useSheetAsOpened } from "./draft/useDraft";
import type { Edit } from "./sheet/sheet";

interface RemovalProps {
  name: string;
  removal: Edit;
  /** What else it does. */
  description?: string;
  /** The part itself, where it is a rule, or the id of an objective. */
  own?: Rule | string;
  onRemoved?: () => void;
  onClose: () => void;
}

/** Asks before a part goes, and names what it takes with it. */
export function RemovalDialog(props: RemovalProps) {
  const { name, removal, description = "", own, onRemoved, onClose } = props;
  const { sheet, finish } = useSheetAsOpened(onClose);
  return (
    <FormDialog
      danger
      title={`Remove ${name}?`}
      description={`${description} This changes the draft. Earlier phases stay as they are.`.trim()}
      verb="Remove"
      onSubmit={() => {
        finish(removal);
        onRemoved?.();
      }}
      onClose={onClose}
    >
      <Consequences sheet={sheet} edit={removal} own={own} />
    </FormDialog>
  );
}
