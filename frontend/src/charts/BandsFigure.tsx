import { type Band, type BandProject, hasUnproven, summarise } from "@/model/bands";
import { clip } from "@/ui/format";
import { STATUS_WORDS, STATUSES } from "@/ui/status";
import { BandPlot, plotExtent } from "./BandPlot";
import { frameFor, triangle } from "./bandGeometry";
import type { Layout } from "./columnLayout";
import { ProjectAxis, projectLabels } from "./ProjectAxis";
import { PALETTE } from "./palette";

const WIDTH = 1200;
const MARGIN = 28;
const TITLE_HEIGHT = 58;
const HEADING_HEIGHT = 32;
const BAR_HEIGHT = 110;

interface BandsFigureProps {
  title: string;
  columns: readonly BandProject[];
  bands: readonly Band[];
  layout: Layout;
}

/** The bands as one picture that explains itself, for a file or a page. */
export function BandsFigure({ title, columns, bands, layout }: BandsFigureProps) {
  const solved = bands.flatMap(({ result, ...band }) => (result ? [{ ...band, result }] : []));
  const frame = frameFor(layout, WIDTH - 2 * MARGIN);
  const labels = projectLabels(columns, frame);
  const extents = solved.map(({ result }) =>
    plotExtent({ result, columns, frame, height: BAR_HEIGHT }),
  );
  const pitch = HEADING_HEIGHT + Math.max(0, ...extents);
  const foot = TITLE_HEIGHT + solved.length * pitch;
  const height = Math.ceil(foot + labels.height + 2 * MARGIN);
  const estimated = solved.some(hasUnproven);
  return (
    <svg
      width={WIDTH}
      height={height}
      viewBox={`0 0 ${WIDTH} ${height}`}
      fontFamily="'Inter Variable', Inter, Helvetica, Arial, sans-serif"
      fontSize={13}
      fill={PALETTE.muted}
    >
      <title>{`${title}: core index by phase`}</title>
      <rect width={WIDTH} height={height} fill={PALETTE.surface} />
      <g transform={`translate(${MARGIN} ${MARGIN})`}>
        <text y={16} fontSize={20} fontWeight={650} fill={PALETTE.ink}>
          {clip(title, 90)}
        </text>
        <text y={40}>
          Share of non-dominated portfolios that contain each project
          {layout.byCost && ". Width is cost"}
          {estimated && ". Hatched: not proven"}
        </text>
        <Key right={frame.width} />
        {solved.map(({ number, label, result }, row) => (
          <g key={number} transform={`translate(0 ${TITLE_HEIGHT + row * pitch})`}>
            <text y={22} fontSize={14.5} fill={PALETTE.ink}>
              {`Phase ${number} · ${clip(label, 64)}`}
            </text>
            <text x={frame.width} y={22} textAnchor="end">
              {summarise(result)}
            </text>
            <g transform={`translate(0 ${HEADING_HEIGHT})`}>
              <BandPlot {...{ result, columns, frame }} height={BAR_HEIGHT} />
            </g>
          </g>
        ))}
        <g transform={`translate(0 ${foot})`}>
          <ProjectAxis {...{ columns, labels, frame }} />
        </g>
      </g>
    </svg>
  );
}

function Key({ right }: { right: number }) {
  const starts = { core: 0, borderline: 106, exterior: 262 };
  return (
    <g transform={`translate(${right - 576} 40)`}>
      {STATUSES.map((status) => (
        <g key={status} transform={`translate(${starts[status]} 0)`}>
          <rect y={-10} width={10} height={10} rx={2} fill={PALETTE[status]} />
          <text x={15}>{`${STATUS_WORDS[status]} (${status})`}</text>
        </g>
      ))}
      <path d={triangle(391, -9, 10, "up")} fill={PALETTE.maximin} />
      <text x={401}>maximin</text>
      <path d={triangle(473, -9, 10, "down")} fill={PALETTE.minimaxRegret} />
      <text x={483}>recommended</text>
    </g>
  );
}
