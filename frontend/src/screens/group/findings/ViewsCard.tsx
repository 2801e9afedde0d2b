import { usePhase } from "@/api/queries";
import { Outcome } from "@/features/rounds/compromise/Outcome";
import { useFreshCompromise } from "@/features/rounds/compromise/queries";
import { ViewsTable } from "@/features/rounds/compromise/ViewsTable";
import { lossesInWords } from "@/features/rounds/compromise/wording";
import type { Source } from "@/features/rounds/queries";
import { currentPhase } from "@/model/phases";
import { useOpenSession } from "@/shell/openSession";
import { sessionPath } from "@/shell/paths";
import { ButtonLink } from "@/ui/Button";
import { Card } from "@/ui/Card";
import { Help } from "@/ui/Help";
import { Row } from "@/ui/layout";

export function ViewsCard({ source }: { source: Source }) {
  const fresh = useFreshCompromise(source);
  const { comparison, working } = fresh;
  const model = usePhase(source.session, currentPhase(useOpenSession())).data?.model;
  const help = (
    <Help topic="Whose weights lead where">
      <p>
        A person’s greatest loss is the most by which a portfolio can fall behind the best one, over
        all the weights that they and the statements in force allow, and all scores. The compromise
        makes the largest of those losses least.
      </p>
      <p>
        It is compared with the recommended portfolio, until a decision is started. Losses are
        shares of the compromise’s value, so they can differ a little from what the Workshop has at
        stake. Each column is the portfolio that is best at the centre of a person’s weights.
      </p>
    </Help>
  );
  return (
    <Card
      title="Whose weights lead where"
      note={comparison && (working ? "updating…" : `phase ${comparison.phase}`)}
      actions={help}
    >
      <Outcome fresh={fresh}>
        {(comparison) => (
          <>
            <Row spread>
              <p>
                <b>{lossesInWords(comparison)}</b>
              </p>
              <ButtonLink
                small
                to={sessionPath(source.session, `decision?round=${source.round.id}`)}
              >
                See the compromise on Decision
              </ButtonLink>
            </Row>
            <ViewsTable comparison={comparison} projects={model?.projects ?? []} />
          </>
        )}
      </Outcome>
    </Card>
  );
}
