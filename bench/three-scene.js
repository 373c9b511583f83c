// A scene of moving meshes. `draw` gives the script time of each frame, in milliseconds.
import * as THREE from "three";

const renderer = new THREE.WebGLRenderer();
// Small, so that a software rasteriser leaves the processor to the script.
renderer.setSize(32, 32);
document.body.append(renderer.domElement);
const camera = new THREE.PerspectiveCamera(60, 1, 0.1, 100);
camera.position.z = 30;
const scene = new THREE.Scene().add(new THREE.DirectionalLight(), new THREE.AmbientLight());
const box = new THREE.BoxGeometry();
const materials = [0xff0000, 0x00ff00, 0x0000ff].map((color) => new THREE.MeshLambertMaterial({ color }));
const meshes = Array.from({ length: 500 }, (_, i) => new THREE.Mesh(box, materials[i % materials.length]));
const wave = new THREE.Mesh(new THREE.PlaneGeometry(20, 20, 31, 31), materials[0]);
scene.add(wave, ...meshes);
let time = 0;

function frame() {
  time += 1 / 60;
  for (const [i, mesh] of meshes.entries()) {
    mesh.position.set(Math.sin(time + i) * 12, Math.cos(time * 0.7 + i * 2) * 12, Math.sin(i) * 4);
    mesh.rotation.set(time + i, time * 0.5, 0);
  }
  const { position } = wave.geometry.attributes;
  for (let i = 0; i < position.count; i++) position.setZ(i, Math.sin(position.getX(i) + time));
  position.needsUpdate = true;
  renderer.render(scene, camera);
}

window.draw = async (frames) => {
  const times = [];
  for (let i = 0; i < frames; i++) {
    const start = performance.now();
    frame();
    times.push(performance.now() - start);
    // Waits for the rasteriser, whose time is not the script's.
    const gl = renderer.getContext();
    gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(4));
    await new Promise((resolve) => setTimeout(resolve));
  }
  return times;
};

window.parseSetting = (text) => Number(text) || 1;
