import { useNavigate } from "react-router";
import type { PhaseSummary } from "@/api/types";
import { useMakeCurrent } from "@/features/phases/MakeCurrent";
import { useOpenSession } from "@/shell/openSession";
import { comparePath, workshopPath } from "@/shell/paths";
import { Menu, MenuItem } from "@/ui/Menu";

interface PhaseMenuProps {
  phase: PhaseSummary;
  onChosen?: () => void;
}

export function PhaseMenu({ phase, onChosen }: PhaseMenuProps) {
  const { id, current, signed_off: frozen } = useOpenSession();
  const navigate = useNavigate();
  const makeCurrent = useMakeCurrent(phase);
  const { number, parent } = phase;
  const isCurrent = number === current;
  const other = isCurrent ? parent : current;
  const item = (text: string, act: () => unknown) => (
    <MenuItem
      onSelect={() => {
        act();
        onChosen?.();
      }}
    >
      {text}
    </MenuItem>
  );
  return (
    <Menu label={`Options for phase ${number}`}>
      {item(isCurrent || frozen ? "Look at this phase" : "Look, or try a what-if", () =>
        navigate(workshopPath(id, isCurrent ? undefined : number)),
      )}
      {other !== null &&
        item(`Compare with phase ${other}`, () =>
          navigate(comparePath(id, Math.min(number, other), Math.max(number, other))),
        )}
      {!isCurrent && !frozen && item(makeCurrent.text, makeCurrent.act)}
    </Menu>
  );
}
