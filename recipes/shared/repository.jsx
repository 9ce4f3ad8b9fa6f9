import { Fact, Needs } from "./project.jsx";

/** `reader` looks only at the root of a repository. With no repository yet, this folder is taken to become that. */
export function AtRepositoryRoot({ reader }) {
  return (
    <Needs gitRoot={[".", undefined]}>
      <p>{reader} only at the root of a repository, and this project is below that.</p>
      <p>Run the recipe in <Fact of="gitRoot" />, or run <code>git init</code> here if this is a repository of its own.</p>
    </Needs>
  );
}
