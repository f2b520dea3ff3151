import { seconds } from "./format.ts";

/** Bars that share a scale. */
export interface Panel {
  title: string;
  bars: { label: string; seconds: number; highlighted: boolean }[];
}

const COLUMN_WIDTH = 440;
const LABEL_WIDTH = 140;
const LONGEST_BAR = 220;
const ROW_HEIGHT = 22;
const MARGIN = 16;

/** Draws each list of panels as a column of an SVG image. */
export function drawChart(columns: Panel[][], caption: string): string {
  const panelHeight = (Math.max(...columns.flat().map(({ bars }) => bars.length)) + 2) * ROW_HEIGHT;
  const width = Math.max(columns.length, 2) * COLUMN_WIDTH;
  const height = Math.max(...columns.map((panels) => panels.length)) * panelHeight + 2 * MARGIN;
  const panels = columns.flatMap((column, x) =>
    column.flatMap((panel, y) => drawPanel(panel, MARGIN + x * COLUMN_WIDTH, MARGIN + y * panelHeight)),
  );
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" font-family="sans-serif" font-size="13">`,
    "<title>Median time of a check; shorter is better</title>",
    // Its own background keeps it readable on a dark page.
    '<rect width="100%" height="100%" fill="#fff"/>',
    ...panels,
    text(MARGIN, height - MARGIN, caption, ' fill="#57606a" font-size="11"'),
    "</svg>\n",
  ].join("\n");
}

function drawPanel({ title, bars }: Panel, left: number, top: number): string[] {
  const slowest = Math.max(...bars.map((bar) => bar.seconds));
  const rows = bars.flatMap((bar, index) => {
    const y = top + (index + 1) * ROW_HEIGHT;
    const length = Math.max(1, Math.round((bar.seconds / slowest) * LONGEST_BAR));
    const fill = bar.highlighted ? "#1f6feb" : "#afb8c1";
    return [
      text(left, y + 12, bar.label),
      `<rect x="${left + LABEL_WIDTH}" y="${y}" width="${length}" height="16" fill="${fill}"/>`,
      text(left + LABEL_WIDTH + length + 6, y + 12, seconds(bar.seconds)),
    ];
  });
  return [text(left, top + 12, title, ' font-weight="bold"'), ...rows];
}

function text(x: number, y: number, content: string, style = ""): string {
  return `<text x="${x}" y="${y}"${style}>${content.replaceAll("&", "&amp;").replaceAll("<", "&lt;")}</text>`;
}
