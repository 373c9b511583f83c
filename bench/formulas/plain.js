// The kernels in plain operators: timed as they stand, and compiled under each marker.

export function dot({ a, b }) {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

export function pathLength({ x, y, scale }) {
  let length = 0;
  for (let i = 1; i < x.length; i++) {
    const dx = x[i] - x[i - 1];
    const dy = y[i] - y[i - 1];
    length += Math.sqrt(dx * dx + dy * dy) / scale[i];
  }
  return length;
}

export function nBody({ bodies, dt }) {
  for (let i = 0; i < bodies.length; i++) {
    const p = bodies[i];
    for (let j = i + 1; j < bodies.length; j++) {
      const q = bodies[j];
      const dx = p.x - q.x;
      const dy = p.y - q.y;
      const dz = p.z - q.z;
      const squared = dx * dx + dy * dy + dz * dz;
      const pull = dt / (squared * Math.sqrt(squared));
      const onP = q.mass * pull;
      const onQ = p.mass * pull;
      p.vx -= dx * onP;
      p.vy -= dy * onP;
      p.vz -= dz * onP;
      q.vx += dx * onQ;
      q.vy += dy * onQ;
      q.vz += dz * onQ;
    }
  }
  for (const body of bodies) {
    body.x += dt * body.vx;
    body.y += dt * body.vy;
    body.z += dt * body.vz;
  }
  return bodies[0].x;
}

function normalCdf(x) {
  const k = 1 / (1 + 0.2316419 * Math.abs(x));
  const series =
    k * (0.31938153 + k * (-0.356563782 + k * (1.781477937 + k * (-1.821255978 + k * 1.330274429))));
  const tail = 0.3989422804014327 * Math.exp(-0.5 * x * x) * series;
  return x < 0 ? tail : 1 - tail;
}

function callPrice({ spot, strike, years, rate, volatility }) {
  const spread = volatility * Math.sqrt(years);
  const d1 = (Math.log(spot / strike) + (rate + 0.5 * volatility * volatility) * years) / spread;
  return spot * normalCdf(d1) - strike * Math.exp(-rate * years) * normalCdf(d1 - spread);
}

export function blackScholes({ options }) {
  let total = 0;
  for (const option of options) total += callPrice(option);
  return total;
}

export function stores({ a, b }) {
  for (let i = 0; i < a.length; i++) b[i] = a[i] * 1.5 + 2;
  return b[1];
}

export function drawdown({ prices }) {
  let peak = prices[0];
  let worst = 0;
  for (let i = 1; i < prices.length; i++) {
    if (prices[i] > peak) peak = prices[i];
    const fall = peak - prices[i];
    if (fall > worst) worst = fall;
  }
  return worst / peak;
}
