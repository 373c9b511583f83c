// A NaN with no tag was used or escaped. That it was this site's is a guess.
import type { Rule } from "../rule.js";

export const untagged: Rule = {
  verdict: "suspect",
  applies: ({ isGuess }) => isGuess === true,
};
