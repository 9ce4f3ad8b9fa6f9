// Random recipes ask for impossible things. Any other error is a fault.

const FAIR_REFUSALS = [
  /The anchor|has no `export default`|matches no resource|is declared twice|is not an object|keep undoing/,
  /cannot be replaced in \S+, which does not exist|cannot be patched, because it does not exist/,
  /^spares of \S+ has no item "[abd]", so the new item has no place/,
  // Another patch has come between these lines, or has changed one.
  /^This hunk fits nowhere in notes\.txt:\n(?: head\n\+r_\w+\n body| body\n-foot\n\+foot r_\w+)$/,
  /^\/level \(\\d\)\/ matches 2 times in notes\.txt/,
  // Below a move, the old path names a new file.
  /^"port 80" is not in old\.txt/,
  /^lib\/new\.txt cannot be moved to far\.txt, because (?:neither of the two exists|the same plan deletes it)/,
  /another move has taken it on to far\.txt/,
  /cannot be moved to \S+, where Text:lib\/new\.txt#\w+ is in its way/,
  /a move of \S+ too, to /,
  /has moved to \S+, and is declared again below the move/,
  /^legacy\.txt must be absent for .*, but is written by/,
];

/** What these look for is in every file of the user's, so they are fair only where that is gone or changed. */
const WITHOUT_USERS_FILE = [
  /^(?:".*"|\/.*\/) is not in (?<file>\S+)\.$/,
  /^There is no (?:<App>|\{children\}) in (?<file>main\.jsx)/,
  /^(?<file>old\.txt) cannot be moved to \S+, because (?:neither of the two exists|it is gone from|the same plan deletes it)/,
  /^The edit of (?<file>\S+) by .* would make <Replace> fail on the next run/,
  /^This hunk fits nowhere in (?<file>main\.jsx)/,
];

export function isFairRefusal(message, { pristine, overridden, isClone, hasBranched }) {
  if (FAIR_REFUSALS.some((refusal) => refusal.test(message))) return true;
  if (message.includes("what it replaced was kept only on another machine")) return isClone || hasBranched;
  const file = WITHOUT_USERS_FILE.map((refusal) => refusal.exec(message)).find(Boolean)?.groups.file;
  return file !== undefined && (pristine[file] === undefined || overridden.has(file));
}
