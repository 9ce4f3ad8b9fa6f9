import * as React from "react";
import * as builtIns from "./recipe-globals.js";
import * as jsxRuntime from "./jsx-runtime.js";
import * as provider from "./provider.js";
import type { Host } from "./recipe/source/evaluate.js";

const { Fragment, createContext, use, useContext, useEffect, useMemo, useState } = React;

/** A recipe gets this copy of React and of the package, whichever the project has or lacks. */
export const host: Host = {
  globals: { ...builtIns, React, Fragment, createContext, use, useContext, useEffect, useMemo, useState },
  modules: {
    react: React,
    "react/jsx-runtime": jsxRuntime,
    "react/jsx-dev-runtime": jsxRuntime,
    "mdx-recipe": builtIns,
    "mdx-recipe/provider": provider,
    "mdx-recipe/jsx-runtime": jsxRuntime,
    "mdx-recipe/jsx-dev-runtime": jsxRuntime,
  },
};
