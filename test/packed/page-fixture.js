// A React page with one birth for each kind of sink, and a harmless one after them.

/** For each birth, the text that fails to parse, and the sink that its NaN reaches. */
export const REACT_SINKS = {
  text: "set as the text of `<p>`",
  radius: "set as the `r` of `<circle>`",
  path: "set as the `d` of `<path>`",
  width: "set as the `width` style of `<div>`",
  custom: "set as the `--gap` style of `<section>`",
  rect: "passed to `fillRect` of `<canvas>`",
  line: "set as the `lineWidth` of `<canvas>`",
  path2d: "passed to `lineTo` of a Path2D",
  uniform: "passed to `uniform1f` of `<canvas>`",
  buffer: "passed to `bufferData` of `<canvas>`",
};

/** The operand of the birth that must come last, and not in full. */
export const HARMLESS = '"abc"';

/** Sets `window.done` once it has drawn. */
export const REACT_PAGE = {
  "index.html": '<!doctype html><div id="root"></div><script type="module" src="/main.jsx"></script>',
  "main.jsx": `import React, { useEffect, useRef } from "react";
import { createRoot } from "react-dom/client";

function draw(flat, deep) {
  const context = flat.getContext("2d");
  context.fillRect(0, 0, Number("rect"), 10);
  context.lineWidth = Number("line");
  new Path2D().lineTo(1, Number("path2d"));
  const uniform = Number("uniform");
  const vertices = new Float32Array([0, 1, Number("buffer")]);
  const gl = deep.getContext("webgl");
  window.hasWebGL = gl !== null;
  if (!gl) return;
  gl.uniform1f(null, uniform);
  gl.bindBuffer(gl.ARRAY_BUFFER, gl.createBuffer());
  gl.bufferData(gl.ARRAY_BUFFER, vertices, gl.STATIC_DRAW);
}

function App() {
  const [flat, deep] = [useRef(), useRef()];
  useEffect(() => {
    draw(flat.current, deep.current);
    window.retries = Number("abc") || 1;
    window.done = true;
  }, []);
  const text = Number("text");
  const radius = Number("radius");
  const y = Number("path");
  const width = Number("width");
  const gap = Number("custom");
  return (
    <main>
      <h1>Why NaN is not a number</h1>
      <p>{text}</p>
      <svg>
        <circle r={radius} />
        <path d={\`M0,0L10,\${y}\`} />
      </svg>
      <div style={{ width }} />
      <section style={{ "--gap": gap }} />
      <canvas ref={flat} />
      <canvas ref={deep} />
    </main>
  );
}

createRoot(document.getElementById("root")).render(<App />);
`,
};
