console.log(JSON.stringify(require("./simulation.cjs")(120)));
