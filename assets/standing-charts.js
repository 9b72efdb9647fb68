// Draws the charts that stay on the page while their figures change. Through dcc.Graph, each change would first cost a
// render of Dash's, and often a second drawing at the chart's new size.
(() => {
  const app = window.epidash;
  const SETTLED_MS = 100;
  const figures = new WeakMap(); // the last one given, as text
  const frames = new WeakMap(); // the same, without its curves and labels
  let loading;
  let resizing;

  const sizeOf = (plot) => ({ width: plot.clientWidth, height: plot.clientHeight });
  const fits = (plot) => plot.clientWidth === plot.layout.width && plot.clientHeight === plot.layout.height;
  const watched = new Set();
  const resizes = new ResizeObserver(() => {
    clearTimeout(resizing);
    resizing = setTimeout(() => watched.forEach(refit), SETTLED_MS);
  });

  function refit(plot) {
    if (plot.clientWidth && plot.clientHeight && !fits(plot)) Plotly.relayout(plot, sizeOf(plot));
  }

  // Whether all but the curves and their labels is as it was. A transition never rescales an axis, so each needs its range.
  function holdsStill(plot, data, layout) {
    const before = frames.get(plot);
    const looks = data.map((trace) => ({ ...trace, x: null, y: null }));
    frames.set(plot, JSON.stringify([{ ...layout, annotations: null, shapes: null }, looks]));
    return before === frames.get(plot) && fits(plot) && Object.keys(layout).every((key) => !/^[xy]axis/.test(key) || layout[key].range);
  }

  // From where dcc.Graph takes it, so that the two share one copy.
  app.loadPlotly = () =>
    window.Plotly ??
    (loading ??= new Promise((onload) => {
      const onerror = () => (loading = undefined);
      document.body.append(Object.assign(document.createElement("script"), { src: window._dashPlotlyJSURL, onload, onerror }));
    }));

  app.drawChart = async (plot, figure) => {
    const text = JSON.stringify(figure);
    if (figures.get(plot) === text) return;
    figures.set(plot, text);
    await app.loadPlotly();
    if (figures.get(plot) !== text) return;
    const { meta, ...layout } = figure.layout;
    const draw = (data, layout) => Plotly.react(plot, { data, layout, config: JSON.parse(plot.dataset.config) });
    const steady = holdsStill(plot, figure.data, layout);
    if (plot.clientWidth) Object.assign(layout, sizeOf(plot));
    if (steady) {
      // An instant transition moves the curves in a quarter of the time of a whole drawing, but not their labels.
      const { annotations, shapes } = plot.layout;
      draw(figure.data, { ...layout, annotations, shapes, transition: { duration: 0 } });
      if (!app.same([annotations, shapes], [layout.annotations, layout.shapes])) draw(plot.data, layout);
    } else draw(figure.data, layout);
    // Only now, since Plotly would draw everything again for a new summary.
    plot.layout.meta = meta;
    if (watched.has(plot)) return;
    watched.add(plot);
    resizes.observe(plot);
    plot.on("plotly_afterplot", () => plot.dispatchEvent(new Event("chartdrawn", { bubbles: true })));
    plot.on("plotly_click", (click) => app.clickOnChart(plot.layout, click));
  };
})();
