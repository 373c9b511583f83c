import RAPIER from "@dimforge/rapier2d-compat";

await RAPIER.init();
const world = new RAPIER.World({ x: 0, y: -9.81 });
world.createCollider(RAPIER.ColliderDesc.cuboid(20, 0.1));
const bodies = Array.from({ length: 60 }, (_, i) => {
  const body = world.createRigidBody(RAPIER.RigidBodyDesc.dynamic().setTranslation(Math.sin(i), 1 + i));
  world.createCollider(i % 2 ? RAPIER.ColliderDesc.ball(0.4) : RAPIER.ColliderDesc.cuboid(0.4, 0.3), body);
  return body;
});
for (let step = 0; step < 300; step++) world.step();
console.log(JSON.stringify(bodies.map((body) => [body.translation(), body.rotation()])));
