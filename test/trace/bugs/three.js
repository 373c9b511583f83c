import { BufferAttribute, BufferGeometry } from "three";

const geometry = new BufferGeometry();
geometry.setAttribute("position", new BufferAttribute(new Float32Array(50), 3));
geometry.computeBoundingSphere();
console.log(geometry.boundingSphere.radius);
