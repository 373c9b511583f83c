import { Mesh, Raycaster, TorusKnotGeometry, Vector3 } from "three";

const geometry = new TorusKnotGeometry(1, 0.4, 64, 12).rotateX(0.3);
geometry.computeVertexNormals();
const hits = new Raycaster(new Vector3(1, 0, 5), new Vector3(0, 0, -1)).intersectObject(new Mesh(geometry));
console.log(
  geometry.attributes.normal.array.join(),
  hits.map(({ distance }) => distance),
);
