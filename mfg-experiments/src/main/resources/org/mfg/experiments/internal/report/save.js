// Saving figures as files.

// One SVG document of these plots, side by side.
async function svgOf(plots) {
  let width = 0;
  let height = 0;
  let parts = "";
  for (const plot of plots) {
    const size = { width: plot.layout.width, height: plot.layout.height };
    const svg = await Plotly.toImage(plot, { format: "svg", imageDataOnly: true, ...size });
    parts += `<g transform="translate(${width})">${svg}</g>`;
    width += size.width;
    height = Math.max(height, size.height);
  }
  const head = `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}">`;
  return new Blob([head, '<rect width="100%" height="100%" fill="#fff"/>', parts, "</svg>"], { type: "image/svg+xml" });
}

// Three pixels to a point are enough for print.
async function pngOf(plots) {
  const image = Object.assign(new Image(), { src: URL.createObjectURL(await svgOf(plots)) });
  await image.decode();
  const canvas = Object.assign(document.createElement("canvas"), { width: 3 * image.width, height: 3 * image.height });
  canvas.getContext("2d").drawImage(image, 0, 0, canvas.width, canvas.height);
  URL.revokeObjectURL(image.src);
  return new Promise((done) => canvas.toBlob(done));
}

function addSaveButtons(bar, prefix, plots) {
  for (const [format, imageOf] of [["svg", svgOf], ["png", pngOf]]) {
    const textContent = prefix + format.toUpperCase();
    const button = element(bar, "button", { textContent, title: `Save ${prefix ? "the " : "as "}${textContent}` });
    button.onclick = async () => {
      const name = `${document.title} ${prefix}${plots[0].ariaLabel}`.replace(/[^\p{L}\p{N}.]+/gu, "-").replace(/^[-.]+|-$/g, "");
      const href = URL.createObjectURL(await imageOf(plots));
      Object.assign(document.createElement("a"), { href, download: `${name}.${format}` }).click();
      setTimeout(() => URL.revokeObjectURL(href), 60000);
    };
  }
}
