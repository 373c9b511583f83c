// Pairwise gravity. A body is seven f64 values: position, velocity, mass.
const COUNT = 32;
const SIZE = 56;
const BODIES = memory.data(COUNT * SIZE, 8);
const END = BODIES + COUNT * SIZE;

function advance(dt: f64): void {
  for (let a = BODIES; a < END; a += SIZE) {
    let vx = load<f64>(a, 24);
    let vy = load<f64>(a, 32);
    let vz = load<f64>(a, 40);
    for (let b = a + SIZE; b < END; b += SIZE) {
      const dx = load<f64>(a) - load<f64>(b);
      const dy = load<f64>(a, 8) - load<f64>(b, 8);
      const dz = load<f64>(a, 16) - load<f64>(b, 16);
      const squared = dx * dx + dy * dy + dz * dz;
      const pull = dt / (squared * Math.sqrt(squared));
      const onA = load<f64>(b, 48) * pull;
      const onB = load<f64>(a, 48) * pull;
      vx -= dx * onA;
      vy -= dy * onA;
      vz -= dz * onA;
      store<f64>(b, load<f64>(b, 24) + dx * onB, 24);
      store<f64>(b, load<f64>(b, 32) + dy * onB, 32);
      store<f64>(b, load<f64>(b, 40) + dz * onB, 40);
    }
    store<f64>(a, vx, 24);
    store<f64>(a, vy, 32);
    store<f64>(a, vz, 40);
    store<f64>(a, load<f64>(a) + dt * vx);
    store<f64>(a, load<f64>(a, 8) + dt * vy, 8);
    store<f64>(a, load<f64>(a, 16) + dt * vz, 16);
  }
}

export function simulate(steps: i32): f64 {
  for (let i = 0; i < COUNT * 7; i++) store<f64>(BODIES + 8 * i, 1 + f64((i * i) % 101) / 10);
  for (let step = 0; step < steps; step++) advance(0.001);
  return load<f64>(BODIES);
}
