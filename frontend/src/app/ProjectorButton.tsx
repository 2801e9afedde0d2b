import { ExternalLink } from "lucide-react";
import { useState } from "react";
import { api, unwrap } from "@/api/client";
import { THIS_COMPUTER } from "@/features/rounds/room";
import { type TokenStore, Tokens } from "@/features/sessions/Tokens";
import { useOpenSession } from "@/shell/openSession";
import { projectorPath } from "@/shell/paths";
import { Button, ButtonLink } from "@/ui/Button";
import { Dialog } from "@/ui/Dialog";
import { Hint, Row, Stack } from "@/ui/layout";

export function ProjectorButton() {
  const [open, setOpen] = useState(false);
  return (
    <>
      <Button onClick={() => setOpen(true)}>Projector</Button>
      {open && <ProjectorDialog onClose={() => setOpen(false)} />}
    </>
  );
}

function ProjectorDialog({ onClose }: { onClose: () => void }) {
  const { id } = useOpenSession();
  const { origin, hostname } = window.location;
  return (
    <Dialog
      title="Show the room"
      description="The projector shows the current phase in large type, and follows you live. A what-if stays off it until you adopt it."
      onClose={onClose}
    >
      <Row gap={3}>
        <ButtonLink variant="primary" to={projectorPath(id)} target="_blank">
          <ExternalLink /> Open on this computer
        </ButtonLink>
        <Hint>Then drag it to the big screen.</Hint>
      </Row>
      <Stack gap={2}>
        <h3>On another computer</h3>
        <Hint>
          A link needs no sign-in. Whoever has it can watch this session, and change nothing.
          {THIS_COMPUTER.includes(hostname) &&
            ` No other computer can reach ${hostname}: start Coreband with --room, and put the address that it prints in its place.`}
        </Hint>
        <Tokens
          store={projectorsOf(id)}
          noun="projector link"
          prompt="Which screen is it for?"
          present={(token) => origin + projectorPath(id, token)}
        />
      </Stack>
    </Dialog>
  );
}

function projectorsOf(session: string): TokenStore {
  const params = { path: { session } };
  return {
    key: ["projectors", session],
    list: () => unwrap(api.GET("/api/v1/sessions/{session}/projectors", { params })),
    create: (body) => unwrap(api.POST("/api/v1/sessions/{session}/projectors", { params, body })),
    revoke: (projector) => {
      const request = { params: { path: { session, projector } } };
      return unwrap(api.DELETE("/api/v1/sessions/{session}/projectors/{projector}", request));
    },
  };
}
