// A React page with five findings: three NaNs of the user's, one born in a component library, and an infinity.
export const FIVE_FINDINGS = {
  "index.html": `<!doctype html><meta name="color-scheme" content="light dark">
    <meta name="viewport" content="width=device-width">
    <style>body { font: 15px system-ui; margin: 24px; width: 280px } p, svg { margin: 0 0 22px } .bar { height: 18px; background: #4a8fd9 }</style>
    <div id="root"></div><script type="module" src="/main.jsx"></script>`,
  "main.jsx": `import React from "react";
import { createRoot } from "react-dom/client";
import { Shop } from "./Shop.jsx";
createRoot(document.getElementById("root")).render(<Shop />);`,
  "Shop.jsx": `import React from "react";
import { Gauge } from "gauges";

function Total({ order }) {
  const { price, quantity } = order;
  const total = Math.round(100 * price * quantity) / 100 + order.shipping;
  return <p>Total: {total}</p>;
}

function Rating({ stars, votes }) {
  const mean = stars / votes;
  return <p>Rating: {mean}</p>;
}

function Stock({ left }) {
  const percent = left / 1.28;
  return <p className="bar" style={{ width: \`\${percent}%\` }} />;
}

function Growth({ now, before }) {
  return <p>{\`Growth: \${now / before}%\`}</p>;
}

export function Shop() {
  return (
    <main>
      <h2>Your order</h2>
      <Total order={{ price: 4.5, quantity: 2 }} />
      <Rating stars={0} votes={0} />
      <Stock left="12 kg" />
      <Growth now={8} before={0} />
      <Gauge value={3} />
    </main>
  );
}`,
  "node_modules/gauges/package.json":
    '{ "name": "gauges", "version": "1.0.0", "type": "module", "main": "index.js" }',
  "node_modules/gauges/index.js": `import { createElement } from "react";

export function Gauge({ value, max }) {
  const width = (value / max) * 200;
  return createElement("svg", { width: 200, height: 24 }, createElement("rect", { width, height: 24 }));
}`,
};
