// `require` gives the loader itself, as a bundler expects.
import loader = require("./loader.js");

export = Object.assign(loader.default, { default: loader.default });
