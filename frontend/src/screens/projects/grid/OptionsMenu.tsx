import { ChevronDown } from "lucide-react";
import { useRef, useState } from "react";
import { labelOf } from "@/model/labels";
import { Button } from "@/ui/Button";
import { Menu, MenuItem, MenuSeparator } from "@/ui/Menu";
import { RemovalDialog } from "../RemovalDialog";
import { keepOnlyOption, MOST_OPTIONS } from "../sheet/options";
import { projectIdOf, type Row } from "../sheet/rows";
import { ScalingDialog } from "./ScalingDialog";
import type { GridControl } from "./useGrid";

/** What can be done with the marked rows beyond their cells. */
export function OptionsMenu({ grid }: { grid: GridControl }) {
  const [scaling, setScaling] = useState<Row[] | null>(null);
  const [keeping, setKeeping] = useState<Row | null>(null);
  /** Waits until the menu has closed, which would otherwise take the focus back to its button. */
  const command = useRef<(() => void) | null>(null);
  const afterClosing = (action: () => void) => () => {
    command.current = action;
  };
  const { chosenRows } = grid;
  const row = grid.lost ? undefined : grid.project;
  const project = row?.of?.project ?? row;
  const options = project?.options ?? [];
  const place = options.findIndex(({ id }) => id === row?.of?.option);
  const ownRow = (of: Row) => grid.rows.find(({ id }) => id === projectIdOf(of));
  const owners = [...new Set(chosenRows.flatMap((each) => ownRow(each) ?? []))];
  const mandatory = owners.length > 0 && owners.every((each) => each.mandatory);
  const trigger = (
    <Button>
      Options <ChevronDown />
    </Button>
  );

  function onClosed(event: Event) {
    const action = command.current;
    command.current = null;
    if (!action) return;
    event.preventDefault();
    grid.element.current?.focus({ preventScroll: true });
    action();
  }

  return (
    <>
      <Menu trigger={trigger} onCloseAutoFocus={onClosed}>
        <MenuItem
          disabled={!row || options.length >= MOST_OPTIONS}
          onSelect={afterClosing(grid.addOption)}
        >
          {options.length >= MOST_OPTIONS
            ? `It has the most options, ${MOST_OPTIONS}`
            : "Add an option"}
        </MenuItem>
        <MenuItem
          disabled={owners.length === 0}
          onSelect={afterClosing(() => setScaling(chosenRows))}
        >
          Add scaled versions…
        </MenuItem>
        {options.length > 0 && (
          <>
            <MenuItem disabled={place < 1} onSelect={afterClosing(() => grid.moveOption(-1))}>
              Move this option up
            </MenuItem>
            <MenuItem
              disabled={place < 0 || place === options.length - 1}
              onSelect={afterClosing(() => grid.moveOption(1))}
            >
              Move this option down
            </MenuItem>
            <MenuItem disabled={place < 0} onSelect={afterClosing(() => setKeeping(row ?? null))}>
              Keep only this option…
            </MenuItem>
          </>
        )}
        <MenuSeparator />
        <MenuItem
          disabled={owners.length === 0}
          onSelect={afterClosing(() => grid.tick(owners, !mandatory))}
        >
          {mandatory ? "No longer mandatory" : "Make mandatory"}
        </MenuItem>
      </Menu>
      {scaling && <ScalingDialog rows={scaling} onClose={() => setScaling(null)} />}
      {keeping?.of && (
        <RemovalDialog
          name={`the other options of ${labelOf(keeping.of.project)}`}
          description={`It becomes a plain project, with the costs and scores of ${labelOf(keeping)}.`}
          removal={(sheet) => keepOnlyOption(sheet, projectIdOf(keeping), keeping.of?.option ?? "")}
          onRemoved={() => grid.follow(ownRow(keeping) ?? keeping)}
          onClose={() => setKeeping(null)}
        />
      )}
    </>
  );
}
