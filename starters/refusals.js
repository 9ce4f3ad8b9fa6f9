// The pairs in which a recipe must refuse. Any other refusal counts as broken, so that refusing cannot pass for working.
import { STARTERS } from "./starters.js";

const VUE = ["vite-vue", "create-vue"];
const SVELTE = ["vite-svelte", "sveltekit"];
const SERVERS = ["nest", "express", "nest-10"];
const BARE = ["npm-init", "pnpm-init"];
const allBut = (...names) => Object.keys(STARTERS).filter((name) => !names.includes(name));

/** `because` is for the catalogue, and `says` must match what the recipe tells the user. */
export const REFUSALS = {
  biome: [
    {
      on: ["create-vue", "nest", "angular", "nest-10"],
      because: "Prettier formats it",
      says: /formats with `prettier`/,
    },
    {
      on: ["vite-vue", ...SVELTE],
      because: "Biome's support for its components is experimental",
      says: /experimental/,
    },
  ],
  component: [
    {
      on: ["vite-vanilla", ...SERVERS, ...BARE],
      because: "it has no component framework",
      says: /none of them/,
    },
  ],
  drizzle: [
    {
      on: ["vite-react", ...VUE, "vite-svelte", "vite-vanilla", "angular", "vite-4-react"],
      because: "all its code runs in the browser",
      says: /runs in the browser/,
    },
  ],
  jest: [
    {
      on: [...VUE, ...SVELTE, "angular"],
      because: "Jest cannot read its components",
      says: /cannot read the components/,
    },
    { on: ["nest"], because: "Vitest tests it", says: /tests with `vitest`/ },
  ],
  "jest-to-vitest": [{ on: allBut("nest-10"), because: "it has no Jest", says: /no Jest/ }],
  knip: [{ on: BARE, because: "it has no code yet", says: /No entry file/ }],
  library: [
    { on: allBut(...BARE), because: "it is an application or a workspace", says: /is an application/ },
  ],
  playwright: [{ on: BARE, because: "it has no server", says: /No server/ }],
  sentry: [
    {
      on: ["sveltekit", "nest", "angular", ...BARE, "next-14", "nest-10"],
      because: "the recipe covers only Vite's single-page apps, Next.js 15.3 and later, and Express",
      says: /This recipe sets Sentry up in/,
    },
  ],
  storybook: [
    {
      on: ["vite-vanilla", ...SERVERS, "angular", ...BARE],
      because: "the recipe covers only React, Vue and Svelte",
      says: /This recipe sets Storybook up for/,
    },
    { on: ["vite-4-react"], because: "Storybook needs Vite 5", says: /needs Vite 5/ },
  ],
  tailwind: [{ on: [...SERVERS, ...BARE], because: "it builds no CSS", says: /is not built with/ }],
  vitest: [
    { on: ["nest-10"], because: "Jest tests it, so `jest-to-vitest` is the way", says: /tests with Jest/ },
  ],
};

export function expectedRefusal(row, starter) {
  return REFUSALS[row]?.find(({ on }) => on.includes(starter));
}
