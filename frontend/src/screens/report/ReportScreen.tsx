import { useQuery } from "@tanstack/react-query";
import { ArrowLeft } from "lucide-react";
import { useParams, useSearchParams } from "react-router";
import { unwrap } from "@/api/client";
import { useLiveSession } from "@/api/live";
import { sessionKey } from "@/api/queryClient";
import { type FileCall, reportFile, useDownload } from "@/features/export/files";
import { sessionPath } from "@/shell/paths";
import { Button, ButtonLink } from "@/ui/Button";
import { Page, Row } from "@/ui/layout";
import { ErrorState, Loading } from "@/ui/states";
import styles from "./report.module.css";

/** The file that the API writes, shown in the page itself so that the browser prints it whole. */
export function ReportScreen() {
  const { sessionId = "" } = useParams();
  const asked = useSearchParams()[0].get("phase");
  const phase = asked ? Number(asked) : undefined;
  const call = reportFile(sessionId, phase);
  const { data, error, refetch } = useQuery({
    queryKey: sessionKey(sessionId, "report", phase),
    queryFn: () => readReport(call),
    // A copy from an earlier visit could be printed before it is brought up to date.
    gcTime: 0,
  });
  const report = error ? undefined : data;
  const save = useDownload();
  useLiveSession(sessionId);

  return (
    <>
      <nav className={styles.toolbar} aria-label="Report">
        <ButtonLink variant="quiet" to={sessionPath(sessionId, "decision")}>
          <ArrowLeft /> Decision
        </ButtonLink>
        {report && (
          <Row>
            <Button busy={save.isPending} onClick={() => save.mutate(call)}>
              Download
            </Button>
            <Button variant="primary" onClick={() => window.print()}>
              Print or save as PDF
            </Button>
          </Row>
        )}
      </nav>
      {report ? (
        <>
          <title>{report.title}</title>
          <style>{report.style}</style>
          {/* biome-ignore lint/security/noDangerouslySetInnerHtml: our server has escaped it. */}
          <div className={styles.paper} dangerouslySetInnerHTML={report.body} />
        </>
      ) : (
        <Page title="Report" narrow>
          {error ? (
            <ErrorState title="There is no report to show" error={error} onRetry={refetch} />
          ) : (
            <Loading />
          )}
        </Page>
      )}
    </>
  );
}

async function readReport(call: FileCall) {
  // A template is inert: the file's own typeface and security policy do not take effect.
  const file = document.createElement("template");
  file.innerHTML = await (await unwrap(call())).text();
  const part = (selector: string) => file.content.querySelector(selector);
  return {
    title: part("title")?.textContent,
    style: part("#report-style")?.textContent,
    body: { __html: part("main")?.outerHTML ?? "" },
  };
}
