const { Bodies, Composites, Engine, World } = require("matter-js");

/** A heap of boxes and balls that falls onto a floor. */
module.exports = function simulate(steps) {
  const engine = Engine.create();
  const heap = Composites.stack(100, 0, 10, 10, 2, 2, (x, y, column) =>
    column % 2 ? Bodies.circle(x, y, 15) : Bodies.rectangle(x, y, 30, 30),
  );
  World.add(engine.world, [heap, Bodies.rectangle(400, 400, 2000, 40, { isStatic: true })]);
  for (let step = 0; step < steps; step++) Engine.update(engine, 1000 / 60);
  return heap.bodies.map(({ position, angle }) => [position.x, position.y, angle]);
};
