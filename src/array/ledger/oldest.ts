/**
 * Gives a function for the oldest member of a set that is not empty. The caller must delete that member.
 * One iterator serves all calls, since a new one would step over every gap that the deletions have left.
 */
export function oldestOf<Member>(set: Set<Member>): () => Member {
  let members: Iterator<Member> | undefined;
  return () => {
    members ??= set.values();
    return members.next().value;
  };
}
