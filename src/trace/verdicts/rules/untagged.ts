// This rule makes a site only a suspect when the NaN that was used had no tag, so that its site is a guess.
import type { Rule } from "../rule.js";

export const untagged: Rule = {
  verdict: "suspect",
  applies: ({ isGuess }) => isGuess === true,
};
