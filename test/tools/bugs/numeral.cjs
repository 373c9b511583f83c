const numeral = require("numeral");

console.log(numeral(0.1 + 0.2 - 0.3).format("$0,0.00"));
