// A healthy page on ECharts and MUI. It sets `window.loadedAt` once it has been painted.
import { Button, Card, Chip, LinearProgress, Slider, Stack, TextField, Typography } from "@mui/material";
import { init } from "echarts";
import { createElement as h, useEffect, useRef } from "react";
import { createRoot } from "react-dom/client";

const WEEKS = Array.from({ length: 52 }, (_, week) => `W${week + 1}`);
const SALES = WEEKS.map((_, week) => 100 + 40 * Math.sin(week / 5) + week);
const AXES = { xAxis: { type: "category", data: WEEKS }, yAxis: { type: "value" } };
const SHARES = ["Shop", "Web", "Phone"].map((name, i) => ({ name, value: SALES[i * 10] }));
const CHARTS = [
  { ...AXES, series: [{ type: "line", smooth: true, data: SALES }] },
  { ...AXES, series: [{ type: "bar", data: SALES }] },
  { legend: {}, series: [{ type: "pie", data: SHARES }] },
];

function Chart({ option }) {
  const box = useRef();
  useEffect(() => {
    const chart = init(box.current);
    chart.setOption({ ...option, tooltip: {}, animation: false });
    return () => chart.dispose();
  }, [option]);
  return h(Card, null, h("div", { ref: box, style: { width: 600, height: 200 } }));
}

function Dashboard() {
  useEffect(() => {
    requestAnimationFrame(() => setTimeout(() => (window.loadedAt = performance.now())));
  }, []);
  return h(
    Stack,
    { spacing: 2 },
    h(Typography, { variant: "h4" }, "Sales"),
    h(TextField, { label: "Region", defaultValue: "North" }),
    h(Slider, { defaultValue: 30, marks: true, step: 10 }),
    h(LinearProgress, { variant: "determinate", value: 60 }),
    h(Button, { variant: "contained" }, "Export"),
    ...SHARES.map(({ name, value }) => h(Chip, { label: `${name}: ${value.toFixed(0)}` })),
    ...CHARTS.map((option) => h(Chart, { option })),
  );
}

createRoot(document.getElementById("root")).render(h(Dashboard));
