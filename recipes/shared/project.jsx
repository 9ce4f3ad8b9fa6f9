import { createContext, useContext } from "react";
import { Directory, Requires, useInput, useProject } from "mdx-recipe";

const Assumptions = createContext({});

/** For a recipe that includes others: the facts that it brings about itself, which `useProject` leaves out. */
export function Assuming({ children, ...facts }) {
  return <Assumptions value={facts}>{children}</Assumptions>;
}

/** `useProject()` with what is assumed. `all` has the facts of the project and of each of its members. */
export function useFacts() {
  const project = { ...useProject(), ...useContext(Assumptions) };
  const all = [project, ...project.members.map((folder) => ({ ...useProject(folder), folder }))];
  return { ...project, all, anyUses: (name, range) => all.some((one) => one.uses(name, range)) };
}

function holds(project, { that = () => true, uses, ...facts }) {
  const hasFacts = Object.entries(facts).every(([name, wanted]) => [wanted].flat().includes(project[name]));
  return hasFacts && (uses === undefined || project.anyUses(uses)) && Boolean(that(project));
}

/** Renders its children where the project has these facts, `uses` a package, and `that(project)` holds. */
export function If({ children, ...condition }) {
  return holds(useFacts(), condition) && children;
}

export function Unless({ children, ...condition }) {
  return !holds(useFacts(), condition) && children;
}

/** A `<Requires>` with the conditions of `<If>`. */
export function Needs({ children, ...condition }) {
  return <Requires that={holds(useFacts(), condition)}>{children}</Requires>;
}

export function Refuse({ children, ...condition }) {
  return <Requires that={!holds(useFacts(), condition)}>{children}</Requires>;
}

/** A fact, for prose. */
export function Fact({ of }) {
  const project = useFacts();
  return <code>{typeof of === "function" ? of(project) : project[of]}</code>;
}

/** At a workspace's root, its children work in a member that `fits`. Of several, the user picks one. */
export function InPackage({ fits, children }) {
  const [root, ...members] = useFacts().all;
  const options = fits(root) ? [] : members.filter(fits).map(({ folder }) => folder);
  if (options.length === 0) return children;
  const question = { type: "select", label: "In which package?", options, default: options[0] };
  return <Directory path={useInput("package", question)}>{children}</Directory>;
}

/** A value that the user has asked to replace is taken over once. From then on, their edits stay. */
export function useTakeOver() {
  return useProject().isApplied ? "shared" : "recipe";
}
