import { posix } from "node:path";
import { Replace, Requires } from "mdx-recipe";
import { useLoad } from "mdx-recipe/provider";
import { useFacts } from "../shared/project.jsx";

const SKIPPED = /^(?:\.|(?:node_modules|dist|build|coverage|out)\/$)/;
const OF_TESTS = /(?:[.-](?:test|spec)|(?:^|\/)(?:__tests__|__mocks__|tests?)\/.*|setup[^/]*)\.[cm]?[jt]sx?$/i;

/** What `vi` has under the same name. */
const METHODS = [
  ...["fn", "spyOn", "mock", "doMock", "unmock", "mocked", "isMockFunction", "resetModules"],
  ...["clearAllMocks", "resetAllMocks", "restoreAllMocks", "useFakeTimers", "useRealTimers", "setSystemTime"],
  ...["advanceTimersByTime(?:Async)?", "runAllTimers(?:Async)?", "runOnlyPendingTimers(?:Async)?", "clearAllTimers", "getTimerCount"],
].join("|");

const CALLED = `\\s*\\.(?:${METHODS})\\b`;
const IMPORTED = `\\s*(?:,[\\w\\s,]*)?\\}[^;\\n]*["'](?:@jest/globals|vitest)["']`;

const TAKES_DONE = /\b(?:test|it|(?:before|after)(?:Each|All))\((?:["'`].*["'`],)?\s*(?:async )?(?:function ?)?\(?done\b/;

const REWRITES = [
  { find: /const (\{[\w\s,]*\}) = require\((["'])@jest\/globals\2\)/, with: "import $1 from $2vitest$2" },
  { find: /(?<=from ["'])@jest\/globals/, with: "vitest" },
  { find: new RegExp(`\\bjest(?=${CALLED}|${IMPORTED})`), with: "vi" },
  { find: /\bjest\.setTimeout\((\w+)\)/, with: "vi.setConfig({ testTimeout: $1 })" },
  { find: /\bjest\.(Mock|Mocked|MockedFunction|MockedClass)\b/, with: 'import("vitest").$1' },
  { find: /\bjest\.SpyInstance\b/, with: 'import("vitest").MockInstance' },
  { find: /(?<=["']@testing-library\/jest-dom)(?:\/extend-expect)?(["'])/, with: "/vitest$1" },
  // A namespace cannot be called in an ES module.
  { find: /import \* as (\w+)(?= from ["']supertest)/, with: "import $1" },
];

export function testFiles({ list, has }, folder = ".") {
  return list(folder).flatMap((name) => {
    const path = posix.join(folder, name);
    if (SKIPPED.test(name) || has(`${path}package.json`)) return [];
    if (name.endsWith("/")) return testFiles({ list, has }, path);
    return OF_TESTS.test(path) ? [path] : [];
  });
}

function Test({ file }) {
  const text = useFacts().read(file) ?? "";
  // A rewrite that has been made no longer matches, and must still be declared.
  const made = useLoad(`the edits of ${file}`, ({ directory, editsOf }) => editsOf(posix.join(directory, file)));
  let rewritten = text;
  const rewrites = REWRITES.filter(({ find, with: replacement }) => {
    const before = rewritten;
    rewritten = before.replace(new RegExp(find, "g"), replacement);
    return rewritten !== before || made.some(({ type, props }) => type === "Replace" && props.with === replacement);
  });
  const [left] = /\bjest\s*\.[A-Za-z]+(?=[(<\s;,)>])/.exec(rewritten.replaceAll(/^\s*(?:\/\/|\*).*/gm, "")) ?? [];
  return (
    <>
      <Requires that={!left}>
        <p>{file} uses <code>{left}</code>, which Vitest has only in another form.</p>
        <p>Rewrite that by Vitest's guide to migration, and run the recipe again.</p>
      </Requires>
      <Requires that={!TAKES_DONE.test(text)}>
        <p>{file} has a test that ends by calling <code>done</code>, which Vitest does not offer.</p>
        <p>Make it return a promise, and run the recipe again.</p>
      </Requires>
      {rewrites.map((rewrite) => <Replace key={rewrite.with} file={file} {...rewrite} all owner="shared" />)}
    </>
  );
}

export function Tests() {
  return testFiles(useFacts()).map((file) => <Test key={file} file={file} />);
}
