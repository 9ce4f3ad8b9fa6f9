const NOTES = { "a.txt": "one\r\n\ttwo = 2 # note\r\nthree" };
const patch = (diff, props = "") => `<Patch file="a.txt" content={${JSON.stringify(diff)}} ${props} />`;

export const contract = {
  Replace: {
    adds: { mdx: '<Replace file="a.txt" find="= 2" with="= 2, 3" />', files: NOTES },
    finds: { mdx: '<Replace file="a.txt" find="two = 1" with="two = 2" />', files: NOTES },
    replaces: { mdx: '<Replace file="a.txt" find={/t(\\w+)/} with="T$1" all />', files: NOTES },
  },
  Patch: {
    adds: { mdx: patch("@@\n three\n+four\n"), files: NOTES },
    finds: { mdx: patch("@@\n-zero\n+one\n \ttwo = 2 # note\n"), files: NOTES },
    replaces: { mdx: patch("@@\n one\n-\ttwo = 2 # note\n+\ttwo = 3\n three\n"), files: NOTES },
  },
  Text: {
    "finds it absent": { mdx: '<Text file="a.txt" content="four" absent />', files: NOTES },
    "finds no file": { mdx: '<Text file="a.txt" content="four" absent />' },
    "replaces lines with nothing": { mdx: '<Text file="a.txt" content="three" absent />', files: NOTES },
  },
};

const added = {
  path: "a.txt",
  kind: "listed",
  without: "above\nbelow\n",
  holding: (value) => `${value}\nabove\nbelow\n`,
  spelled: { first: "the level is one", second: "the level is two", mine: "the level is own" },
};

export const valued = {
  Replace: {
    ...added,
    element: (value, owner) => `<Replace file="a.txt" find="above" with="above, ${value}" ${owner} />`,
  },
  Patch: { ...added, element: (value, owner) => patch(`@@\n above\n+${value}\n below\n`, owner) },
};

export const valueless = {};
