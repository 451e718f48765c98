// The chart of each group's density over time.

import { createCanvas, themed } from "./canvas.js";
import { find, setText } from "./dom.js";
import { compact, counted, density } from "./format.js";

/** @import { LineSeriesOption } from "echarts" */
/** @import { Story } from "./story.js" */
/** @typedef {{ id: number, colour: string, peak: number, data: [number, number][] }} Line */

// Weak groups can come and go by the hundred; of those that are gone, only the strongest keep their lines.
const PAST_LINES = 20;

/** @type {Story | undefined} */
let shown;
const element = find("#chart");
const chart = createCanvas(element, () => shown && showTrend(shown));

/** @param {Story} story */
export function showTrend(story) {
  shown = story;
  const lines = story.frames.length > 1 ? collectLines(story) : [];
  const isTimed = Boolean(story.report?.time);
  const axisLabel = { color: themed("muted"), fontSize: 11, hideOverlap: true };
  const line = { lineStyle: { color: themed("line") } };
  const show = lines.length > 0;
  find("#trend .empty").hidden = show;
  setText(find("#axis"), !show ? "" : isTimed ? "event time, UTC" : "by event");
  element.ariaLabel = `Chart of the density of ${counted(lines.length, "group")}. The table has the latest values.`;
  chart.setOption({
    animation: false,
    useUTC: true,
    grid: { top: 12, right: 48, bottom: 28, left: 40 },
    xAxis: {
      show, type: isTimed ? "time" : "value", min: "dataMin", max: "dataMax", splitNumber: 4,
      axisLabel: { ...axisLabel, formatter: isTimed ? { day: "{MMM} {d}", month: "{MMM} {d}" } : compact },
      axisLine: line, axisTick: { show: false }, splitLine: { show: false },
    },
    yAxis: { show, splitNumber: 4, axisLabel, splitLine: line },
    tooltip: {
      trigger: "axis", renderMode: "richText", confine: true, order: "valueDesc", valueFormatter: density,
      backgroundColor: themed("card"), borderColor: themed("line"), textStyle: { color: themed("text"), fontSize: 11 },
    },
    series: lines.map(line => toSeries(line, story)),
  }, { replaceMerge: ["series"] });
}

/** @param {Story} story */
function collectLines({ frames, groups, selected }) {
  /** @type {Map<number, Line>} */
  const lines = new Map();
  for (const { x, points } of frames) {
    for (const { id, colour, density } of points) {
      const line = lines.get(id) ?? { id, colour, peak: 0, data: [] };
      line.data.push([x, density]);
      line.peak = Math.max(line.peak, density);
      lines.set(id, line);
    }
  }

  const latest = new Set(frames.at(-1)?.points.map(point => point.id));
  return [...lines.values()]
    .sort((a, b) => b.peak - a.peak)
    .filter((line, place) => place < PAST_LINES || latest.has(line.id) || line.id === selected?.id)
    .sort((a, b) => (groups.get(a.id)?.rank ?? groups.size + 1) - (groups.get(b.id)?.rank ?? groups.size + 1));
}

/** @param {Line} line @param {Story} story @returns {LineSeriesOption} */
function toSeries({ id, colour, data }, { groups, selected }) {
  const isSelected = id === selected?.id;
  const rank = groups.get(id)?.rank;
  return {
    type: "line", id, name: `#${id}`, data, color: colour, z: isSelected ? 4 : 3,
    showSymbol: data.length === 1, symbol: "circle", symbolSize: 3, emphasis: { disabled: true },
    lineStyle: { width: isSelected ? 2.5 : 1.5, opacity: isSelected || rank ? 1 : 0.5 },
    areaStyle: { opacity: isSelected ? 0.1 : 0 },
    endLabel: { show: isSelected || (rank ?? Infinity) <= 3, formatter: "{a}", color: themed("text"), fontSize: 11 },
    labelLayout: { moveOverlap: "shiftY" },
  };
}
