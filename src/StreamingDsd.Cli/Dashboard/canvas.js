// What the chart and the drawing share. Both paint on a canvas, where an id can only be text.

/**
 * Makes an ECharts instance that follows the element's size and the theme.
 * @param {HTMLElement} element
 * @param {() => void} repaint
 */
export function createCanvas(element, repaint) {
  const canvas = echarts.init(element);
  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", repaint);
  new ResizeObserver(() => {
    canvas.resize();
    repaint();
  }).observe(element);
  return canvas;
}

/** @param {"text" | "muted" | "line" | "card" | "joined" | "mono"} name */
export const themed = name => getComputedStyle(document.documentElement).getPropertyValue(`--${name}`);
