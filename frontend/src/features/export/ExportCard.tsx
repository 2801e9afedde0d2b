import { useState } from "react";
import { useOpenSession } from "@/shell/openSession";
import { reportPath } from "@/shell/paths";
import { Button, ButtonLink } from "@/ui/Button";
import { Card } from "@/ui/Card";
import { Hint, Row } from "@/ui/layout";
import { DownloadsDialog } from "./DownloadsDialog";

/** The way from a decision, or from the phase that it will rest on, to its papers. */
export function ExportCard({ phase }: { phase: number }) {
  const { id, current, signed_off: final } = useOpenSession();
  const [listing, setListing] = useState(false);
  return (
    <Card title="For the board">
      <Hint>
        {final
          ? "The decision, its reasons and how it was reached, ready to print."
          : "The paper says that it is not final until the decision is signed off."}
      </Hint>
      <Row>
        <ButtonLink
          variant={final ? "primary" : "plain"}
          to={reportPath(id, phase === current ? undefined : phase)}
        >
          Open the board paper
        </ButtonLink>
        <Button onClick={() => setListing(true)}>Downloads…</Button>
      </Row>
      {listing && <DownloadsDialog first={phase} onClose={() => setListing(false)} />}
    </Card>
  );
}
