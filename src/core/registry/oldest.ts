/**
 * Gives a function for the oldest key of a set or map that is not empty. The caller must delete that key.
 * One iterator serves all calls, since a new one would step over every gap that the deletions have left.
 */
export function oldestOf<Key>(holder: { keys(): Iterator<Key> }): () => Key {
  let keys: Iterator<Key> | undefined;
  return () => {
    keys ??= holder.keys();
    return keys.next().value;
  };
}
