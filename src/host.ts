import * as React from "react";
import * as contentfulResources from "./builtins/contentful/resources.js";
import { ShadcnImport } from "./builtins/shadcn/shadcn-import.js";
import * as edit from "./edit.js";
import * as builtIns from "./recipe-globals.js";
import * as jsxRuntime from "./jsx-runtime.js";
import * as provider from "./provider.js";
import type { Host } from "./recipe/source/evaluate.js";
import { definitionOf } from "./resource/component.js";

const { Fragment, createContext, use, useContext, useEffect, useMemo, useState } = React;

const definitions = Object.values({ ...builtIns, ...contentfulResources, ShadcnImport }).flatMap(
  (value) => definitionOf(value) ?? [],
);
// The mark is on the definition itself, so that it also holds for a copy of this package that a provider brings.
for (const definition of definitions) definition.isBuiltIn = true;

/** A recipe gets this copy of React and of the package, whichever the project has or lacks. */
export const host: Host = {
  globals: { ...builtIns, React, Fragment, createContext, use, useContext, useEffect, useMemo, useState },
  definitions,
  modules: {
    react: React,
    "react/jsx-runtime": jsxRuntime,
    "react/jsx-dev-runtime": jsxRuntime,
    "mdx-recipe": builtIns,
    "mdx-recipe/edit": edit,
    "mdx-recipe/provider": provider,
    "mdx-recipe/jsx-runtime": jsxRuntime,
    "mdx-recipe/jsx-dev-runtime": jsxRuntime,
  },
};
