import * as d3 from "d3";

const rows = d3
  .range(60)
  .map((i) => ({ day: new Date(2024, 0, i + 1), value: 50 + 40 * Math.sin(i / 5), group: `g${i % 4}` }));
const x = d3
  .scaleTime(
    d3.extent(rows, (row) => row.day),
    [0, 600],
  )
  .nice();
const y = d3.scaleLinear([0, d3.max(rows, (row) => row.value)], [300, 0]).nice();
const shapes = [
  d3.curveLinear,
  d3.curveMonotoneX,
  d3.curveCatmullRom,
  d3.curveBasis,
  d3.curveStep,
  d3.curveCardinal,
  d3.curveNatural,
].flatMap((curve) => [
  d3
    .line(
      (row) => x(row.day),
      (row) => y(row.value),
    )
    .curve(curve)(rows),
  d3
    .area(
      (row) => x(row.day),
      y(0),
      (row) => y(row.value),
    )
    .curve(curve)(rows),
]);
const colours = [
  d3.interpolateRgb,
  d3.interpolateHsl,
  d3.interpolateLab,
  d3.interpolateHcl,
  d3.interpolateCubehelix,
].flatMap((between) =>
  [
    ["white", "steelblue"],
    ["black", "gray"],
    ["transparent", "red"],
  ].map(([a, b]) => between(a, b)(0.5)),
);
const tree = d3.hierarchy(d3.group(rows, (row) => row.group)).sum((row) => row.value ?? 0);
const nodes = rows.map(() => ({}));
d3.forceSimulation(nodes)
  .force("charge", d3.forceManyBody())
  .force("collide", d3.forceCollide(4))
  .force("centre", d3.forceCenter())
  .stop()
  .tick(20);
const results = [
  shapes,
  colours,
  d3.hsl("gray").toString(),
  d3.color("transparent").formatHex8(),
  x.ticks().map(x.tickFormat()),
  y.ticks().map(d3.format("$,.2f")),
  d3.scaleLog([1, 1e3], [0, 1]).ticks().map(d3.format("~s")),
  d3.pie()([1, 2, 3]).map(d3.arc().innerRadius(10).outerRadius(50)),
  d3
    .bin()(rows.map((row) => row.value))
    .map((bin) => bin.length),
  d3
    .treemap()
    .size([600, 300])(tree.copy())
    .leaves()
    .map((leaf) => leaf.x1),
  d3
    .pack()
    .size([600, 300])(tree.copy())
    .leaves()
    .map((leaf) => leaf.r),
  nodes.map((node) => node.x),
  d3.geoPath(d3.geoOrthographic())(d3.geoGraticule10()),
  d3.geoPath(d3.geoMercator())(d3.geoCircle().radius(20)()),
  d3.Delaunay.from(
    nodes,
    (node) => node.x,
    (node) => node.y,
  )
    .voronoi([-99, -99, 99, 99])
    .render(),
  d3.mean([1, undefined, "n/a", 3]),
  d3.median([5, null, 1]),
  d3.csvParse("a,b\n1,x", d3.autoType),
  d3.timeParse("%Y-%m-%d")("2024-03-01").getDate(),
  d3.interpolate({ a: "10px", b: [1, 2] }, { a: "20px", b: [3, 4] })(0.5),
  d3.scaleBand(["a", "b"], [0, 9]).bandwidth(),
  d3.interpolateViridis(0.3),
];
console.log(JSON.stringify(results));
