import { requireProgram } from "../tools.js";
import { demand } from "../trial.js";

const VIEWS = {
  x: {
    component: "export default function View() {\n  return <p>Seen</p>;\n}\n",
    imports: 'import { render } from "@testing-library/react";',
    text: "render(<View />).container.textContent",
  },
  vue: {
    component: "<template><p>Seen</p></template>\n",
    imports: 'import { mount } from "@vue/test-utils";',
    text: "mount(View).text()",
  },
  svelte: {
    component: "<p>Seen</p>\n",
    imports: 'import { render } from "@testing-library/svelte";',
    text: "render(View).container.textContent",
  },
};

/** A test that renders a component, where the starter has those, and then expects the wrong text. */
function failingTest(app, runner) {
  const { extension } = app.starter;
  const view = VIEWS[extension.replace(/^[jt]s/, "")];
  const isCommonJs =
    runner !== "vitest" && extension === "js" && app.readJson("package.json").type !== "module";
  const header = isCommonJs ? "" : `import { expect, test } from "${runner}";`;
  const test = (text) => `test("planted", () => expect(${text} + "!").toBe("Other"));\n`;
  const path = app.planted(extension.endsWith("x") || !view ? extension : "js", "planted.spec");
  if (!view) return { [path]: `${header}\n${test('"Seen"')}` };
  return {
    [app.planted(extension, "View")]: view.component,
    [path]: `${header}\n${view.imports}\nimport View from "./View.${extension}";\n${test(view.text)}`,
  };
}

function provesRunner(module, pattern) {
  return async ({ app }) => {
    const script = app.scriptFor(pattern);
    await app.passes(script);
    await app.catches(script, failingTest(app, module), "Seen!");
  };
}

export const vitest = { prove: provesRunner("vitest", /^vitest|^ng test/) };
export const jest = { prove: provesRunner("@jest/globals", /\bjest\b/) };

export const jestToVitest = {
  mayChange: /jest/,
  async prove(trial) {
    demand(!/jest/i.test(JSON.stringify(trial.readJson("package.json"))), "package.json still has Jest.");
    demand(!trial.has("node_modules/jest"), "Jest is still installed.");
    await vitest.prove(trial);
  },
};

const OLD_TEST = `const { expect, test } = require("@jest/globals");

test("calls back", () => {
  const callback = jest.fn();
  [1, 2].forEach(callback);
  expect(callback).toHaveBeenCalledTimes(2);
});
`;

/** No starter but one has Jest, so the migration is also proven after Jest has been added as its guide says. */
export const jestToVitestAfterSetUp = {
  ...jestToVitest,
  recipes: ["jest-to-vitest"],
  on: ["express", "npm-init"],
  async prepare(trial) {
    await trial.succeed("npm", "install", "--save-dev", "jest@29");
    await trial.succeed("npm", "pkg", "set", "scripts.test=jest --coverage");
    trial.write("jest.config.js", 'module.exports = { testEnvironment: "node", clearMocks: true };\n');
    trial.write("__tests__/callback.js", OLD_TEST);
    trial.write(".gitignore", "node_modules\ncoverage\n");
    await trial.passes("test");
    await trial.commit();
    await trial.succeed("git", "tag", "--force", "start");
  },
};

/** The recipe's config has one port, so these proofs take turns. */
let lastInBrowser = Promise.resolve();

export function inTurn(work) {
  const result = lastInBrowser.then(work);
  lastInBrowser = result.catch(() => {});
  return result;
}

const WRONG_BROWSER = `import { expect, test } from "@playwright/test";

test("planted", async ({ page }) => {
  await page.goto("/");
  expect(await page.evaluate(() => navigator.userAgent)).toBe("Other");
});
`;

export const playwright = {
  prove: (trial) =>
    inTurn(async () => {
      const app = trial.app.with({ CHROMIUM_PATH: requireProgram("chromium") });
      const script = app.scriptFor(/^playwright test/);
      await app.passes(script);
      await app.catches(script, { "test/planted.e2e.mjs": WRONG_BROWSER }, "HeadlessChrome");
    }),
};
