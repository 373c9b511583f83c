// `require` gives the factory itself, as a CommonJS configuration file expects.
import plugin = require("./vite.js");

export = Object.assign(plugin.default, { default: plugin.default });
