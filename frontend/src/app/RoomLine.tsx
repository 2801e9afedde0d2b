import { Lock } from "lucide-react";
import { Link } from "react-router";
import { useRoom } from "@/features/rounds/room";
import { sessionPath } from "@/shell/paths";
import { formatNumber } from "@/ui/format";
import styles from "./RoomLine.module.css";

/** "12 joined · code K7M-4QX", for the header. */
export function RoomLine({ sessionId }: { sessionId: string }) {
  const { room } = useRoom(sessionId);
  if (!room) return null;
  return (
    <Link className={styles.roomLine} to={sessionPath(sessionId, "group")}>
      {formatNumber(room.participants)} joined ·{" "}
      {room.locked ? (
        <>
          <Lock /> locked
        </>
      ) : (
        <>
          code <b>{room.join_code}</b>
        </>
      )}
    </Link>
  );
}
