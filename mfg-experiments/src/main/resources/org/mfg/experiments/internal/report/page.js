// Draws the figures. The body's data-state is "drawn" whenever they are up to date.

async function loadPlotly() {
  const packed = new Blob([bytesOf(document.getElementById("plotly").textContent)]);
  const source = await new Response(packed.stream().pipeThrough(new DecompressionStream("gzip"))).text();
  element(document.head, "script", { textContent: source }).remove();
}

function apologize(place, error) {
  console.error(error);
  element(place, "p", { className: "notice warning", textContent: `Not drawn: ${error}` });
}

async function main() {
  const content = JSON.parse(document.getElementById("data").textContent);
  const fields = new Fields(content.fields);
  const panels = [...document.querySelectorAll("figure")].map((frame, i) => ({
    frame, figure: content.figures[i], plot: element(frame, "div", { className: "plot" }), bar: element(frame, "div", { className: "save" }),
  }));
  if (panels.length > 0) await loadPlotly();
  for (const { frame, plot, bar } of panels) {
    const row = [...frame.parentNode.querySelectorAll(".plot")];
    addSaveButtons(bar, "", [plot]);
    if (row.length > 1 && plot === row.at(-1)) addSaveButtons(bar, "row as ", row);
  }

  async function draw({ frame, figure, plot }) {
    try {
      const resolved = fields.resolve(figure);
      plot.ariaLabel = resolved.title;
      await Plotly.react(plot, { ...styled(resolved, frame.clientWidth || 400), config: { displayModeBar: false, showTips: false } });
    } catch (error) {
      frame.replaceChildren();
      apologize(frame, error);
    }
  }

  // A slider fires faster than figures draw: each waits here at most once, and the page stays responsive between them.
  const stale = new Set();
  let drawing = null;
  async function drain() {
    document.body.dataset.state = "drawing";
    do {
      await new Promise((resume) => setTimeout(resume));
      const [panel] = stale;
      if (stale.delete(panel) && panel.plot.isConnected) await draw(panel);
    } while (stale.size > 0);
    drawing = null;
    document.body.dataset.state = "drawn";
  }
  function redraw(some) {
    some.forEach((panel) => stale.add(panel));
    return (drawing ??= drain());
  }

  fields.addControls(document.getElementById("controls"), () => redraw(panels.filter(({ figure }) => fields.moves(figure))));
  redraw(panels);
  new ResizeObserver(() => redraw(panels.filter(({ frame, plot }) => plot.layout?.width !== frame.clientWidth))).observe(document.body);
}

main().catch((error) => {
  apologize(document.querySelector("section"), error);
  document.body.dataset.state = "failed";
});
