import * as THREE from "three";

const scene = new THREE.Scene();
const path = new THREE.CatmullRomCurve3([0, 1, 2, 3].map((i) => new THREE.Vector3(i, i % 2, 0)));
const shape = new THREE.Shape().moveTo(0, 0).lineTo(2, 0).absarc(1, 1, 1, 0, Math.PI).closePath();
const geometries = [
  new THREE.BoxGeometry(),
  new THREE.SphereGeometry(),
  new THREE.TorusKnotGeometry(),
  new THREE.ConeGeometry(),
  new THREE.TubeGeometry(path),
  new THREE.ExtrudeGeometry(shape),
];
for (const geometry of geometries) {
  geometry.computeVertexNormals();
  scene.add(new THREE.Mesh(geometry, new THREE.MeshStandardMaterial({ color: "hsl(120, 0%, 50%)" })));
}
const camera = new THREE.PerspectiveCamera();
camera.position.set(0, 0, 8);
camera.lookAt(0, 0, 0);
const mixer = new THREE.AnimationMixer(scene);
const track = new THREE.QuaternionKeyframeTrack(".quaternion", [0, 1], [0, 0, 0, 1, 0, 1, 0, 0]);
mixer.clipAction(new THREE.AnimationClip("turn", -1, [track])).play();
const caster = new THREE.Raycaster(camera.position, new THREE.Vector3(0, 0, -1));
const box = new THREE.Box3().setFromObject(scene);
const hits = Array.from({ length: 20 }, () => {
  mixer.update(0.07);
  scene.updateMatrixWorld();
  return [
    caster.intersectObject(scene).length,
    caster.ray.intersectsBox(box),
    new THREE.Ray(new THREE.Vector3(box.min.x, 0, 9)).intersectsBox(box),
  ];
});
console.log(JSON.stringify([hits, box, scene.toJSON().geometries.length]));
