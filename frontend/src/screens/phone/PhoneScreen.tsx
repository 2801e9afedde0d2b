import { useQueryClient } from "@tanstack/react-query";
import { useEffect, useSyncExternalStore } from "react";
import { openAnswers } from "@/features/answers/useAnswers";
import { useStored } from "@/ui/storage";
import { ANOTHER_CODE, type Device, deviceJoinedBy, secretIn } from "./devices";
import { Invited, JoinForm } from "./joining";
import { SeatView } from "./SeatView";
import { answerTargetOf } from "./seat";

/** Plain `/join` is the latest seat that this browser took, or else the form for a code. */
export function PhoneScreen() {
  const hash = useSyncExternalStore(onHashChange, () => window.location.hash);
  const [devices, setDevices] = useStored<Device[]>("devices", []);
  const way = secretIn(hash);
  const known = way ? deviceJoinedBy(devices, way) : undefined;
  const [latest] = devices;
  const without = ({ token }: Device) => devices.filter((each) => each.token !== token);

  function takeSeat(device: Device) {
    // A personal link's secret leaves the address bar, which may be shown or shared.
    window.history.replaceState(null, "", window.location.pathname);
    setDevices([device, ...without(device)]);
  }
  useEffect(() => {
    if (known) takeSeat(known);
  });
  // Answers that wait are sent from every seat, whichever is on screen.
  const client = useQueryClient();
  useEffect(() => {
    for (const device of devices) openAnswers(client, answerTargetOf(device));
  }, [client, devices]);

  if (known) return null;
  if (way && "invitation" in way) return <Invited key={hash} way={way} onJoined={takeSeat} />;
  if (hash || !latest) {
    return <JoinForm key={hash} code={way?.code} devices={devices} onJoined={takeSeat} />;
  }
  const leave = () => {
    window.location.hash = ANOTHER_CODE;
    setDevices(without(latest));
  };
  return <SeatView key={latest.token} device={latest} onLeave={leave} />;
}

function onHashChange(listener: () => void): () => void {
  window.addEventListener("hashchange", listener);
  return () => window.removeEventListener("hashchange", listener);
}
