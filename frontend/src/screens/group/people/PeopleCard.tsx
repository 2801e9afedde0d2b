import { useState } from "react";
import { api, unwrap } from "@/api/client";
import { useSessionMutation } from "@/api/phaseActions";
import type { Schemas } from "@/api/types";
import type { Room } from "@/features/rounds/room";
import { useOpenSession } from "@/shell/openSession";
import { Button } from "@/ui/Button";
import { Card } from "@/ui/Card";
import { formatCount, formatNumber } from "@/ui/format";
import { Checkbox, TextInput } from "@/ui/inputs";
import { Hint, Row, VisuallyHidden } from "@/ui/layout";
import { Menu, MenuItem } from "@/ui/Menu";
import { Notice } from "@/ui/Notice";
import { LoadingOrError } from "@/ui/states";
import { type Column, Table } from "@/ui/Table";
import { reportFailure } from "@/ui/Toasts";
import styles from "../group.module.css";
import { RemoveDialog, RightsDialog } from "./dialogs";
import { PersonalLinksDialog, RenewLinksDialog } from "./personalLinks";
import { useParticipants } from "./queries";

type Person = Schemas["Participant"];
type Right = keyof Schemas["Rights"];
type Task =
  | { kind: "links" | "rights" }
  | { kind: "renew"; people: Person[] }
  | { kind: "remove"; person: Person };

const WORTH_SEARCHING = 10;

export function PeopleCard({ room }: { room: Room }) {
  const { data: people, error, refetch } = useParticipants(useOpenSession().id);
  const [task, setTask] = useState<Task | null>(null);
  const onClose = () => setTask(null);
  const exposed = people?.filter((person) => person.needs_new_link) ?? [];
  const pending = <LoadingOrError {...{ error, refetch }} />;
  return (
    <Card title="People" note={`${formatNumber(room.participants)} joined`}>
      {exposed.length > 0 && (
        <Notice
          tone="warning"
          title={`A former facilitator may hold ${formatCount(exposed.length, "personal link")}`}
          actions={
            <Button small onClick={() => setTask({ kind: "renew", people: exposed })}>
              Renew…
            </Button>
          }
        >
          Until a link is renewed, they can answer as that person.
        </Notice>
      )}
      {people ? <PeopleTable people={people} onTask={setTask} /> : pending}
      <Row>
        <Button small onClick={() => setTask({ kind: "links" })}>
          Personal links…
        </Button>
        <Button small onClick={() => setTask({ kind: "rights" })}>
          Rights for all…
        </Button>
      </Row>
      {task?.kind === "links" && <PersonalLinksDialog onClose={onClose} />}
      {task?.kind === "rights" && <RightsDialog newcomers={room.newcomers} onClose={onClose} />}
      {task?.kind === "renew" && <RenewLinksDialog people={task.people} onClose={onClose} />}
      {task?.kind === "remove" && <RemoveDialog person={task.person} onClose={onClose} />}
    </Card>
  );
}

function PeopleTable({ people, onTask }: { people: Person[]; onTask: (task: Task) => void }) {
  const [sought, setSought] = useState("");
  if (people.length === 0) return <Hint>Nobody yet. People appear here as they join.</Hint>;
  const rows = people
    .filter(({ name }) => name.toLowerCase().includes(sought.toLowerCase()))
    .toSorted((one, other) => one.name.localeCompare(other.name, "en", { numeric: true }));
  const rightColumn = (right: Right, header: string): Column<Person> => ({
    key: right,
    header,
    width: "4.2rem",
    cell: (person) => <RightBox {...{ person, right }} label={`${person.name}: ${header}`} />,
  });
  const menu = (person: Person) => (
    <Menu label={`Options for ${person.name}`}>
      <MenuItem onSelect={() => onTask({ kind: "renew", people: [person] })}>
        New personal link…
      </MenuItem>
      <MenuItem danger onSelect={() => onTask({ kind: "remove", person })}>
        Remove…
      </MenuItem>
    </Menu>
  );
  return (
    <>
      {(people.length > WORTH_SEARCHING || sought) && (
        <TextInput
          type="search"
          label="Find a person"
          placeholder="Find a person"
          value={sought}
          onChange={setSought}
        />
      )}
      <Table
        label="People"
        maxHeight="21rem"
        rows={rows}
        rowKey={({ id }) => id}
        columns={[
          { key: "name", header: "Name", cell: (person) => <Name person={person} /> },
          rightColumn("may_weigh", "Weights"),
          rightColumn("may_score", "Scores"),
          {
            key: "menu",
            header: <VisuallyHidden>Options</VisuallyHidden>,
            width: "2rem",
            cell: menu,
          },
        ]}
      />
      {rows.length === 0 && <Hint>Nobody has that name.</Hint>}
    </>
  );
}

function Name({ person }: { person: Person }) {
  const notes = [
    !person.may_weigh && !person.may_score && "observer",
    !person.joined && "not joined yet",
    person.needs_new_link && "needs a new link",
  ];
  return (
    <span className={styles.person}>
      {person.name} <small>{notes.filter(Boolean).join(" · ")}</small>
    </span>
  );
}

function RightBox({ person, right, label }: { person: Person; right: Right; label: string }) {
  const session = useOpenSession().id;
  const granting = useSessionMutation(session, (granted: boolean) => {
    const params = { path: { session, participant: person.id } };
    const request = { params, body: { [right]: granted } };
    return unwrap(api.PATCH("/api/v1/sessions/{session}/participants/{participant}", request));
  });
  return (
    <Checkbox
      label={label}
      className={styles.right}
      value={granting.isPending ? granting.variables : person[right]}
      onChange={(granted) => granting.mutate(granted, { onError: reportFailure })}
    />
  );
}
