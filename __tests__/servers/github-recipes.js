export const DELETE = "--allow-remote-delete";
export const LABEL = '<GithubLabel name="docs" color="teal" />';

export const repo = (children = "", props = "", name = "acme/site") =>
  `<GithubRepo name="${name}" ${props}>${children}</GithubRepo>`;

export const board = (...columns) =>
  `<GithubProject name="Plan">${columns.map((name) => `<GithubProjectColumn name="${name}" />`).join("")}</GithubProject>`;

/** Matches a GraphQL request by a part of its query. */
export const asking =
  (text) =>
  ({ body }) =>
    body?.query?.includes(text);

/** Expects exit 1, and a first error whose message and hint together say each of the `words`. */
export function expectRefusal(result, ...words) {
  expect(result).toExit(1);
  const [{ message, hint }] = result.errors;
  expect(hint).toEqual(expect.any(String));
  for (const word of words) expect(`${message}\n${hint}`).toContain(word);
}
