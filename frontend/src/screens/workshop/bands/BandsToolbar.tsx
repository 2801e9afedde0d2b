import { useState } from "react";
import { BandsFigure } from "@/charts/BandsFigure";
import { type FigureFormat, saveFigure } from "@/charts/saveFigure";
import { DownloadsDialog } from "@/features/export/DownloadsDialog";
import type { Band } from "@/model/bands";
import { useOpenSession } from "@/shell/openSession";
import { Button } from "@/ui/Button";
import { Select, Sentence } from "@/ui/inputs";
import { Row } from "@/ui/layout";
import { Menu, MenuItem, MenuSeparator } from "@/ui/Menu";
import { reportFailure } from "@/ui/Toasts";
import { useSearchSetting } from "@/ui/useSearchSetting";
import styles from "../workshop.module.css";
import { PhasesDialog } from "./PhasesDialog";
import { CLOSE_UP, type ColumnView } from "./useColumnView";

const WIDTHS = [
  { value: "equal", label: "equally wide" },
  { value: "cost", label: "as wide as their cost" },
];

interface BandsToolbarProps {
  bands: Band[];
  leading: Band | undefined;
  columnView: ColumnView;
}

export function BandsToolbar({ bands, leading, columnView }: BandsToolbarProps) {
  const session = useOpenSession();
  const [view, setView] = useSearchSetting("view");
  const [, setOrder] = useSearchSetting("order");
  const [listing, setListing] = useState(false);
  const [downloading, setDownloading] = useState(false);
  const {
    columns,
    layout,
    costed,
    setWidth,
    offered,
    showing,
    setShowing,
    start,
    lastStart,
    setStart,
  } = columnView;
  const solved = bands.filter(({ result }) => result).map(({ number }) => String(number));

  function save(format: FigureFormat) {
    const figure = <BandsFigure title={session.name} {...{ columns, bands, layout }} />;
    saveFigure(figure, `${session.name}, core indexes`, format).catch(reportFailure);
  }

  return (
    <>
      {showing === "close" && view !== "table" && (
        <label className={styles.slider}>
          Projects {start + 1}–{start + CLOSE_UP} of {lastStart + CLOSE_UP}
          <input
            type="range"
            max={lastStart}
            value={start}
            onChange={(event) => setStart(event.target.valueAsNumber)}
          />
        </label>
      )}
      <Row spread className={styles.toolbar}>
        {leading && (
          <Sentence>
            Showing{" "}
            <Select
              label="Projects shown"
              value={showing}
              options={offered}
              onChange={setShowing}
            />{" "}
            {costed && view !== "table" && (
              <Select
                label="Width of the bars"
                value={layout.byCost ? "cost" : "equal"}
                options={WIDTHS}
                onChange={setWidth}
              />
            )}{" "}
            {solved.length > 1 && (
              <Select
                label="Order by"
                value={String(leading.number)}
                options={solved.map((value) => ({ value, label: `in phase ${value}’s order` }))}
                onChange={(number) => setOrder(number === solved.at(-1) ? null : number)}
              />
            )}
          </Sentence>
        )}
        <Row gap={1}>
          <Button small variant="quiet" onClick={() => setListing(true)}>
            All phases
          </Button>
          {leading && (
            <>
              <Button
                small
                variant="quiet"
                onClick={() => setView(view === "table" ? null : "table")}
              >
                {view === "table" ? "Show bands" : "Show table"}
              </Button>
              <Menu
                trigger={
                  <Button small variant="quiet">
                    Download
                  </Button>
                }
              >
                <MenuItem onSelect={() => save("png")}>PNG, for slides</MenuItem>
                <MenuItem onSelect={() => save("svg")}>SVG, for print</MenuItem>
                <MenuSeparator />
                <MenuItem onSelect={() => setDownloading(true)}>
                  Board paper, spreadsheets, model…
                </MenuItem>
              </Menu>
            </>
          )}
        </Row>
      </Row>
      {downloading && leading && (
        <DownloadsDialog first={leading.number} onClose={() => setDownloading(false)} />
      )}
      {listing && <PhasesDialog onClose={() => setListing(false)} />}
    </>
  );
}
