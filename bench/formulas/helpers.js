// The kernels of plain.js, step for step, in helpers. The deferring variant changes only the import.
import { checked, checked as m } from "snan";

export function dot({ a, b }) {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum = m.add(sum, m.mul(a[i], b[i]));
  return sum;
}

export function pathLength({ x, y, scale }) {
  let length = 0;
  for (let i = 1; i < x.length; i++) {
    const dx = m.sub(x[i], x[i - 1]);
    const dy = m.sub(y[i], y[i - 1]);
    length = m.add(length, m.div(m.sqrt(m.add(m.mul(dx, dx), m.mul(dy, dy))), scale[i]));
  }
  return length;
}

export function nBody({ bodies, dt }) {
  for (let i = 0; i < bodies.length; i++) {
    const p = bodies[i];
    for (let j = i + 1; j < bodies.length; j++) {
      const q = bodies[j];
      const dx = m.sub(p.x, q.x);
      const dy = m.sub(p.y, q.y);
      const dz = m.sub(p.z, q.z);
      const squared = m.add(m.add(m.mul(dx, dx), m.mul(dy, dy)), m.mul(dz, dz));
      const pull = m.div(dt, m.mul(squared, m.sqrt(squared)));
      const onP = m.mul(q.mass, pull);
      const onQ = m.mul(p.mass, pull);
      p.vx = m.sub(p.vx, m.mul(dx, onP));
      p.vy = m.sub(p.vy, m.mul(dy, onP));
      p.vz = m.sub(p.vz, m.mul(dz, onP));
      q.vx = m.add(q.vx, m.mul(dx, onQ));
      q.vy = m.add(q.vy, m.mul(dy, onQ));
      q.vz = m.add(q.vz, m.mul(dz, onQ));
    }
  }
  for (const body of bodies) {
    body.x = m.add(body.x, m.mul(dt, body.vx));
    body.y = m.add(body.y, m.mul(dt, body.vy));
    body.z = m.add(body.z, m.mul(dt, body.vz));
  }
  return bodies[0].x;
}

function normalCdf(x) {
  const k = m.div(1, m.add(1, m.mul(0.2316419, m.abs(x))));
  const inner = m.add(1.781477937, m.mul(k, m.add(-1.821255978, m.mul(k, 1.330274429))));
  const series = m.mul(k, m.add(0.31938153, m.mul(k, m.add(-0.356563782, m.mul(k, inner)))));
  const tail = m.mul(m.mul(0.3989422804014327, m.exp(m.mul(m.mul(-0.5, x), x))), series);
  return x < 0 ? tail : m.sub(1, tail);
}

function callPrice({ spot, strike, years, rate, volatility }) {
  const spread = m.mul(volatility, m.sqrt(years));
  const drift = m.mul(m.add(rate, m.mul(m.mul(0.5, volatility), volatility)), years);
  const d1 = m.div(m.add(m.log(m.div(spot, strike)), drift), spread);
  const discounted = m.mul(strike, m.exp(m.mul(m.neg(rate), years)));
  return m.sub(m.mul(spot, normalCdf(d1)), m.mul(discounted, normalCdf(m.sub(d1, spread))));
}

export function blackScholes({ options }) {
  let total = 0;
  for (const option of options) total = m.add(total, callPrice(option));
  return total;
}

export function stores({ a, b }) {
  for (let i = 0; i < a.length; i++) b[i] = m.add(m.mul(a[i], 1.5), 2);
  return b[1];
}

export function drawdown({ prices }) {
  let peak = prices[0];
  let worst = 0;
  for (let i = 1; i < prices.length; i++) {
    if (checked.gt(prices[i], peak)) peak = prices[i];
    const fall = m.sub(peak, prices[i]);
    if (checked.gt(fall, worst)) worst = fall;
  }
  return m.div(worst, peak);
}
