import { Maximize, WifiOff } from "lucide-react";
import type { ReactNode } from "react";
import { useLocation, useParams } from "react-router";
import { useLiveSession } from "@/api/live";
import { hasStatus } from "@/api/problems";
import { useBands } from "@/api/queries";
import { GroupsStage } from "@/features/groups/GroupsStage";
import { roundWithViews } from "@/features/rounds/compromise/queries";
import { useRoom } from "@/features/rounds/room";
import { IconButton } from "@/ui/Button";
import { EmptyState, LoadingOrError } from "@/ui/states";
import { reportFailure } from "@/ui/Toasts";
import styles from "./projector.module.css";
import { RoomView } from "./RoomView";
import { JoinCorner, JoinStage, RoundStage } from "./RoundStage";
import { StageSwitch } from "./StageSwitch";
import { useStage } from "./useStage";
import { ViewsStage } from "./ViewsStage";
import { VoteStage } from "./VoteStage";
import { WeightsStage } from "./WeightsStage";

/** What the room sees. It reads with the link's token, or else as the facilitator signed in. */
export function ProjectorScreen() {
  const { sessionId = "" } = useParams();
  const token = useLocation().hash.slice(1) || undefined;
  return <Projector key={`${sessionId}#${token}`} {...{ sessionId, token }} />;
}

function Projector({ sessionId, token }: { sessionId: string; token?: string }) {
  const { data, error, refetch } = useBands(sessionId, token);
  const refused = hasStatus(error, 401, 403, 404);
  const connected = useLiveSession(refused ? undefined : sessionId, token);
  const { room } = useRoom(sessionId, token);
  const staging = useStage(room?.rounds, data);
  const { round, stage } = staging;
  const weighed = roundWithViews(room, round?.id);

  if (refused) {
    return (
      <Frame name="Coreband">
        <EmptyState title="This projector link does not work">
          It is incomplete, or has been revoked. The facilitator can make a new one with the
          Projector button.
        </EmptyState>
      </Frame>
    );
  }
  if (!data) {
    return (
      <Frame name="Coreband">
        <LoadingOrError {...{ error, refetch }} />
      </Frame>
    );
  }
  const source = round && { session: sessionId, token, round };
  const corner = (
    <>
      {connected ? (
        room && <JoinCorner room={room} />
      ) : (
        <p className={styles.offline} role="status">
          <WifiOff /> Reconnecting… This may be out of date.
        </p>
      )}
      {room && (
        <StageSwitch
          rounds={room.rounds}
          hasViews={Boolean(weighed)}
          hasGroups={data.tags.length > 0}
          hasWeights={Boolean(data.weight_tree)}
          {...staging}
        />
      )}
    </>
  );
  return (
    <Frame name={data.name} corner={corner}>
      {stage === "results" && <RoomView sessionId={sessionId} room={data} />}
      {stage === "groups" && <GroupsStage {...{ sessionId, token }} room={data} />}
      {stage === "weights" && <WeightsStage room={data} />}
      {stage === "views" &&
        (weighed ? (
          <ViewsStage source={{ session: sessionId, token, round: weighed }} />
        ) : (
          <RoomView sessionId={sessionId} room={data} />
        ))}
      {stage === "join" && room && <JoinStage room={room} />}
      {stage === "round" &&
        room &&
        source &&
        (source.round.kind === "vote" ? (
          <VoteStage key={source.round.id} {...{ room, source }} bands={data} />
        ) : (
          <RoundStage {...{ room, source }} />
        ))}
    </Frame>
  );
}

interface FrameProps {
  name: string;
  /** The far end of the title's line. */
  corner?: ReactNode;
  children: ReactNode;
}

function Frame({ name, corner, children }: FrameProps) {
  return (
    <main className={styles.projector}>
      <title>{`Projector · ${name}`}</title>
      <header className={styles.header}>
        <h1>{name}</h1>
        {corner}
        {document.fullscreenEnabled && (
          <IconButton
            label="Full screen"
            className={styles.fullScreen}
            onClick={() => document.documentElement.requestFullscreen().catch(reportFailure)}
          >
            <Maximize />
          </IconButton>
        )}
      </header>
      {children}
    </main>
  );
}
