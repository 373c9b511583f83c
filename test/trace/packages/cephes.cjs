const cephes = require("cephes");

for (let x = 0.05; x < 20; x *= 1.3) {
  console.log(
    cephes.gamma(x),
    cephes.erf(x),
    cephes.j0(x),
    cephes.zetac(x + 1),
    cephes.igam(2.5, x),
    cephes.psi(x),
  );
}
