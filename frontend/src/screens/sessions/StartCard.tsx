import {
  BookOpen,
  FilePlus,
  FileSpreadsheet,
  FolderOpen,
  History,
  type LucideIcon,
} from "lucide-react";
import { type ComponentProps, useState } from "react";
import { useNavigate } from "react-router";
import type { SessionSummary } from "@/features/sessions/actions";
import { Card } from "@/ui/Card";
import { Help } from "@/ui/Help";
import { OpenFileDialog } from "./OpenFileDialog";
import styles from "./sessions.module.css";
import { BlankDialog, CopyDialog, ExampleDialog } from "./startDialogs";

export function StartCard({ sessions }: { sessions: SessionSummary[] }) {
  const [way, setWay] = useState<"blank" | "example" | "copy" | "file" | null>(null);
  const navigate = useNavigate();
  const close = () => setWay(null);
  const [latest] = sessions;
  const help = (
    <Help topic="Sessions">
      <p>
        A session is one decision: the projects on the table, what they are judged by, and the money
        there is.
      </p>
      <p>
        You enter what is known, however roughly. Coreband shows which projects to fund, which to
        drop, and which few are worth discussing.
      </p>
    </Help>
  );
  return (
    <Card title="Start a session" actions={help}>
      <div className={styles.ways}>
        <StartOption
          icon={FileSpreadsheet}
          name="From a spreadsheet"
          onClick={() => navigate("/import")}
        >
          Upload or paste your scoring sheet.
        </StartOption>
        <StartOption icon={FilePlus} name="From a blank sheet" onClick={() => setWay("blank")}>
          Type or paste your own projects.
        </StartOption>
        <StartOption icon={BookOpen} name="From an example" onClick={() => setWay("example")}>
          Try it out on a ready-made decision.
        </StartOption>
        {latest && (
          <StartOption icon={History} name="From an earlier session" onClick={() => setWay("copy")}>
            Reuse last year’s criteria and projects.
          </StartOption>
        )}
        <StartOption icon={FolderOpen} name="From a saved file" onClick={() => setWay("file")}>
          Open a session’s archive, or a model file.
        </StartOption>
      </div>
      {way === "file" && <OpenFileDialog onClose={close} />}
      {way === "blank" && <BlankDialog onClose={close} />}
      {way === "example" && <ExampleDialog onClose={close} />}
      {way === "copy" && latest && <CopyDialog first={latest} among={sessions} onClose={close} />}
    </Card>
  );
}

interface StartOptionProps extends ComponentProps<"button"> {
  icon: LucideIcon;
  name: string;
}

function StartOption({ icon: Icon, name, children, ...rest }: StartOptionProps) {
  return (
    <button type="button" className={styles.way} {...rest}>
      <Icon />
      <strong>{name}</strong>
      <span>{children}</span>
    </button>
  );
}
