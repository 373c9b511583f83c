const { pointToLineDistance } = require("@turf/point-to-line-distance");

const coordinates = [
  [10, 50],
  [10, 50],
  [11, 51],
];
console.log(pointToLineDistance([10.5, 50.2], { type: "LineString", coordinates }));
