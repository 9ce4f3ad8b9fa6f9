// The range in which each package is added: the newest major that runs on the project's Node and beside its packages.
// A package that the project lists already keeps its version.

const majorOf = (version) => Number.parseInt(version);

/** typescript-eslint runs on the compiler's JavaScript API, which TypeScript 7 does not have. */
export const isTooNewForEslint = (project) => project.anyUses("typescript", ">=6.1");
export const hasLostNextLint = (project) => project.uses("next", ">=16");
const runsBabel8 = (project) => project.runsOn("^22.18 || >=24.11") && !project.uses("@babel/core", "<8");
const babel = (project) => (runsBabel8(project) ? "^8.0.0" : "^7.28.0");

export function eslintMajor(project) {
  const { file = "eslint.config.js" } = project.configOf("eslint") ?? {};
  if (project.versionOf("eslint")) return majorOf(project.versionOf("eslint"));
  if (!file.includes("eslint.config.")) return 8;
  const isHeldBack = project.uses("eslint-config-next") || (isTooNewForEslint(project) && !runsBabel8(project));
  // Yarn 1 refuses a package whose `engines` leave this Node out, and one that ESLint 10 needs asks for 22.18.
  const needs = project.packageManager === "yarn" ? ">=22.18" : "^20.19 || ^22.13 || >=24";
  return project.runsOn(needs) && !isHeldBack ? 10 : 9;
}

function vitest(project) {
  if (project.uses("vite", "<5")) return "^0.34.6";
  if (project.uses("vite", "<6")) return "^2.1.9";
  if (project.uses("@types/node", "<20")) return "^3.2.4";
  const isHeldBack = project.uses("vite", "<6.4") || project.uses("@types/node", "<22 || 23");
  return project.runsOn("^22.12 || >=24") && !isHeldBack ? "^5.0.0" : "^4.1.0";
}

const runsVite8 = (project) => project.runsOn("^20.19 || >=22.12") && !project.uses("@types/node", "<20");
const likeThe = (name) => (project) => `^${majorOf(project.versionOf(name) ?? "19")}.0.0`;
const jest = (project) => `^${majorOf(project.versionOf("jest") ?? "30")}.0.0`;
const storybook = () => "^10.1.0";
const sentry = () => "^11.0.0";

const RANGES = {
  typescript: (project) => (project.uses("next", "<16") || project.uses("svelte", "<5") ? "~5.9.0" : "~6.0.0"),
  "@types/node": (project) => `^${majorOf(project.node) - (majorOf(project.node) % 2)}.0.0`,
  "@types/react": likeThe("react"),
  "@types/react-dom": likeThe("react"),
  "vue-tsc": () => "^3.0.0",
  "svelte-check": () => "^4.0.0",
  "@astrojs/check": () => "^0.9.0",

  eslint: (project) => ({ 8: "^8.57.0", 9: "^9.22.0" })[eslintMajor(project)] ?? "^10.0.0",
  "@eslint/js": (project) => `^${eslintMajor(project)}.0.0`,
  globals: () => "^17.0.0",
  jiti: () => "^2.4.0",
  "eslint-config-flat-gitignore": () => "^2.4.0",
  "typescript-eslint": () => "^8.58.0",
  "@babel/core": babel,
  "@babel/eslint-parser": babel,
  "eslint-plugin-react-hooks": () => "^7.1.0",
  "@next/eslint-plugin-next": () => "^16.0.0",
  "eslint-plugin-vue": () => "^10.8.0",
  "vue-eslint-parser": () => "^10.4.0",
  "eslint-plugin-svelte": () => "^3.15.0",
  "eslint-plugin-astro": () => "^1.7.0",
  "angular-eslint": likeThe("@angular/core"),

  prettier: () => "^3.0.0",
  "prettier-plugin-svelte": (project) => (project.anyUses("svelte", "<5") ? "^3.5.0" : "^4.0.0"),
  "prettier-plugin-astro": (project) => (project.runsOn(">=22.12") ? "^1.0.0" : "^0.14.1"),
  "@biomejs/biome": () => "^2.3.0",
  knip: () => "^6.0.0",
  "lint-staged": (project) => (project.runsOn(">=22.22.1") ? "^17.0.0" : "^16.0.0"),
  "@changesets/cli": (project) => (project.runsOn("^22.11 || >=24") ? "^3.0.0" : "^2.29.0"),

  vitest,
  "@vitest/coverage-v8": vitest,
  vite: (project) => (runsVite8(project) ? "^8.0.0" : "^6.4.0"),
  "@vitejs/plugin-react": (project) => (runsVite8(project) && !project.uses("vite", "<8") ? "^6.0.0" : "^4.7.0"),
  jsdom: (project) => (project.runsOn("^22.22.2 || >=24.15") && !project.uses("vite", "<6") ? "^31.0.0" : "^26.1.0"),
  "@testing-library/dom": () => "^10.4.0",
  "@testing-library/react": (project) => (project.uses("react", "<18") ? "^12.1.5" : "^16.3.0"),
  "@testing-library/svelte": () => "^5.2.0",
  "@vue/test-utils": (project) => (project.uses("vue", "<3") ? "^1.3.0" : "^2.4.0"),
  jest,
  "@jest/globals": jest,
  "jest-environment-jsdom": jest,
  "@swc/core": () => "^1.13.0",
  "@swc/jest": () => "^0.2.39",
  "@playwright/test": () => "^1.56.0",

  tailwindcss: () => "^4.0.0",
  "@tailwindcss/vite": () => "^4.0.0",
  "@tailwindcss/postcss": () => "^4.0.0",
  postcss: () => "^8.4.0",
  "drizzle-orm": () => "^0.45.0",
  "drizzle-kit": () => "^0.31.0",
  "@libsql/client": () => "^0.18.0",
  pg: () => "^8.16.0",
  "@types/pg": () => "^8.15.0",
  dotenv: () => "^16.4.0",
  storybook,
  "@storybook/react-vite": storybook,
  "@storybook/nextjs-vite": storybook,
  "@storybook/vue3-vite": storybook,
  "@storybook/svelte-vite": storybook,
  "@storybook/sveltekit": storybook,
  "@sentry/browser": sentry,
  "@sentry/react": sentry,
  "@sentry/svelte": sentry,
  "@sentry/vue": sentry,
  "@sentry/nextjs": sentry,
  "@sentry/node": sentry,
};

/** Every other package here needs Node 20. */
export const runsOnOlderNode = (name) => /^(?:typescript|@types\/.*|prettier|vue-tsc|@biomejs\/biome)$/.test(name);

/** A version that the workspace has elsewhere wins, so that it keeps to one. */
export function rangeFor(name, project) {
  const elsewhere = project.all.map((one) => one.versionOf(name)).find(Boolean);
  return elsewhere ? `~${elsewhere}` : RANGES[name](project);
}
