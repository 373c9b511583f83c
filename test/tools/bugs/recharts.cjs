const { createElement } = require("react");
const { renderToStaticMarkup } = require("react-dom/server");
const { Sankey } = require("recharts");

const data = {
  nodes: [{ name: "Visit" }, { name: "Order" }, { name: "Return" }],
  links: [
    { source: 0, target: 1, value: 5 },
    { source: 0, target: 2, value: 0 },
  ],
};
console.log(renderToStaticMarkup(createElement(Sankey, { width: 600, height: 300, data })).length);
