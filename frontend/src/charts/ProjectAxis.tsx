import type { BandProject } from "./bandData";
import { columnMiddle, type Frame } from "./bandGeometry";
import { PALETTE } from "./palette";
import { LABEL_SIZE, type ProjectLabels } from "./projectLabels";

interface ProjectAxisProps {
  columns: readonly BandProject[];
  labels: ProjectLabels;
  frame: Frame;
}

export function ProjectAxis({ columns, labels, frame }: ProjectAxisProps) {
  return (
    <g
      fontSize={LABEL_SIZE * frame.unit}
      fill={PALETTE.muted}
      textAnchor={labels.upright ? "end" : "middle"}
    >
      {columns.map(({ id }, column) => {
        const [first, second] = labels.lines[column] ?? [];
        if (first === undefined) return null;
        const turn = labels.upright ? " rotate(-90)" : "";
        return (
          <g key={id} transform={`translate(${columnMiddle(frame, column)} 0)${turn}`}>
            <text dy={labels.upright ? "0.35em" : "1em"}>{first}</text>
            {second && <text dy="2.2em">{second}</text>}
          </g>
        );
      })}
    </g>
  );
}
