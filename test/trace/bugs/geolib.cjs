const geolib = require("geolib");

console.log(
  geolib.getDistanceSimple({ latitude: 12, longitude: 20 }, { latitude: 12, longitude: 20.00000001 }),
);
