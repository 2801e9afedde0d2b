import { ArrowLeft, ChevronDown } from "lucide-react";
import { useState } from "react";
import { useParams } from "react-router";
import { useLiveSession } from "@/api/live";
import { usePhase, useSession } from "@/api/queries";
import { type ReportQuery, reportFile, useDownload } from "@/features/export/files";
import { sessionPath } from "@/shell/paths";
import { Button, ButtonLink } from "@/ui/Button";
import { Checkbox } from "@/ui/inputs";
import { Page, Row } from "@/ui/layout";
import { Menu, MenuItem } from "@/ui/Menu";
import { ErrorState, Loading } from "@/ui/states";
import { useSearchSetting } from "@/ui/useSearchSetting";
import { CoverDialog } from "./CoverDialog";
import { useCover, useReport } from "./queries";
import styles from "./report.module.css";

/** The file that the API writes, shown in the page itself so that the browser prints it whole. */
export function ReportScreen() {
  const { sessionId = "" } = useParams();
  const [asked] = useSearchSetting("phase");
  const [lists, setLists] = useSearchSetting("lists");
  const [record, setRecord] = useSearchSetting("record");
  const query: ReportQuery = {
    phase: asked ? Number(asked) : undefined,
    project_lists: lists !== "no",
    record: record !== "no",
  };
  const { data, error, refetch, isFetching } = useReport(sessionId, query);
  const report = error ? undefined : data;
  const save = useDownload();
  useLiveSession(sessionId);

  return (
    <>
      <nav className={styles.toolbar} aria-label="Board paper">
        <ButtonLink variant="quiet" to={sessionPath(sessionId, "decision")}>
          <ArrowLeft /> Decision
        </ButtonLink>
        <Row gap={4} role="group" aria-label="Appendices">
          <Checkbox value={lists !== "no"} onChange={(on) => setLists(on ? null : "no")}>
            Project lists
          </Checkbox>
          <Checkbox value={record !== "no"} onChange={(on) => setRecord(on ? null : "no")}>
            Full record
          </Checkbox>
        </Row>
        <Row>
          <EditButton session={sessionId} phase={query.phase} />
          <Menu
            trigger={
              <Button disabled={!report} busy={save.isPending}>
                Download <ChevronDown />
              </Button>
            }
          >
            <MenuItem onSelect={() => save.mutate(reportFile(sessionId, "docx", query))}>
              Word file, to edit
            </MenuItem>
            <MenuItem onSelect={() => save.mutate(reportFile(sessionId, "html", query))}>
              Web page
            </MenuItem>
          </Menu>
          <Button variant="primary" busy={!report || isFetching} onClick={() => window.print()}>
            Print or save as PDF
          </Button>
        </Row>
      </nav>
      {report ? (
        <>
          <title>{report.title}</title>
          <style>{report.style}</style>
          {/* biome-ignore lint/security/noDangerouslySetInnerHtml: our server has escaped it. */}
          <div className={styles.paper} dangerouslySetInnerHTML={report.body} />
        </>
      ) : (
        <Page title="Board paper" narrow>
          {error ? (
            <ErrorState title="There is no paper to show" error={error} onRetry={refetch} />
          ) : (
            <Loading />
          )}
        </Page>
      )}
    </>
  );
}

function EditButton({ session, phase }: { session: string; phase: number | undefined }) {
  const [editing, setEditing] = useState(false);
  const { data: cover } = useCover(session);
  const { data: whole } = useSession(session);
  const summary = whole?.phases.find(({ number }) => number === (phase ?? whole.current));
  const model = usePhase(session, summary).data?.model;
  const tags = new Set(model?.projects.flatMap((project) => Object.keys(project.tags ?? {})));
  return (
    <>
      <Button busy={!cover} onClick={() => setEditing(true)}>
        Edit…
      </Button>
      {editing && cover && (
        <CoverDialog
          session={session}
          stored={cover}
          tags={[...tags]}
          hasBudget={Boolean(model?.resources?.length)}
          onClose={() => setEditing(false)}
        />
      )}
    </>
  );
}
