const { Bodies, Body } = require("matter-js");

const body = Bodies.circle(0, 0, 10);
Body.setStatic(body, true);
Body.setMass(body, 3);
console.log(body.inertia);
