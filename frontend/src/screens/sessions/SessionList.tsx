import { useState } from "react";
import { Link } from "react-router";
import type { SessionSummary } from "@/features/sessions/actions";
import { sessionPath } from "@/shell/paths";
import { Button } from "@/ui/Button";
import { Card } from "@/ui/Card";
import { formatList, formatTime } from "@/ui/format";
import { TextInput } from "@/ui/inputs";
import { EmptyState } from "@/ui/states";
import { type Column, Table } from "@/ui/Table";
import { useSearchSetting } from "@/ui/useSearchSetting";
import { SessionMenu } from "./SessionMenu";
import styles from "./sessions.module.css";

const FEW = 8;

const COLUMNS: Column<SessionSummary>[] = [
  {
    key: "name",
    header: "Session",
    cell: ({ id, name, current }) => (
      <Link className={styles.name} to={sessionPath(id, current ? "workshop" : "projects")}>
        {name}
      </Link>
    ),
  },
  { key: "stage", header: "Stage", cell: stageOf, width: "8rem" },
  {
    key: "facilitators",
    header: "Facilitators",
    cell: ({ facilitators }) => formatList(facilitators.map(({ username }) => username)),
    width: "12rem",
  },
  {
    key: "changed",
    header: "Changed",
    cell: (each) => formatTime(each.updated_at),
    width: "10rem",
  },
  {
    key: "actions",
    header: "More",
    numeric: true,
    cell: (session) => <SessionMenu session={session} />,
    width: "3rem",
  },
];

export function SessionList({ sessions }: { sessions: SessionSummary[] }) {
  const [show, setShow] = useSearchSetting("show");
  const [search, setSearch] = useState("");
  const showsArchived = show === "archived";
  const archivedCount = sessions.filter(({ archived }) => archived).length;
  const listed = sessions.filter(({ archived }) => archived === showsArchived);
  const wanted = search.trim().toLowerCase();
  const rows = listed.filter(({ name }) => name.toLowerCase().includes(wanted));

  const actions = (
    <>
      {(listed.length > FEW || search) && (
        <TextInput
          type="search"
          label="Search the sessions"
          placeholder="Search"
          value={search}
          onChange={setSearch}
        />
      )}
      {(showsArchived || archivedCount > 0) && (
        <Button variant="quiet" onClick={() => setShow(showsArchived ? null : "archived")}>
          {showsArchived ? "Back to your sessions" : `Archived sessions (${archivedCount})`}
        </Button>
      )}
    </>
  );
  return (
    <Card title={showsArchived ? "Archived sessions" : "Your sessions"} actions={actions}>
      {rows.length > 0 && (
        <Table label="Sessions" columns={COLUMNS} rows={rows} rowKey={({ id }) => id} />
      )}
      {rows.length === 0 && listed.length > 0 && (
        <EmptyState title={`No session matches “${search}”`} />
      )}
      {listed.length === 0 && showsArchived && <EmptyState title="No session is archived" />}
      {listed.length === 0 && !showsArchived && (
        <EmptyState title="No sessions here yet">
          Start one above. If Coreband is new to you, an example shows it at work in a minute.
        </EmptyState>
      )}
    </Card>
  );
}

function stageOf({ signed_off, current }: SessionSummary): string {
  if (signed_off) return "Signed off";
  return current === null ? "Being set up" : `Phase ${current}`;
}
