import RAPIER from "@dimforge/rapier2d-compat";

await RAPIER.init();
const body = new RAPIER.World({ x: 0, y: -9.81 }).createRigidBody(RAPIER.RigidBodyDesc.dynamic());
body.setRotation(Infinity, true);
console.log(body.rotation());
