// Commands for recipes, written for Node, since that is the one program that every system under test has.

/** A program and its arguments. The script can use `fs`. */
export function node(script) {
  return ["node", "-e", script];
}

/** `props` are further props, as they are written in a recipe. */
export function command(script, props = "") {
  return `<Command run="node" args={${JSON.stringify(node(script).slice(1))}} ${props} />`;
}

export const FAILS = command("throw 1");
export const KILL_PARENT = "process.kill(process.ppid, 'SIGKILL')";

/** It writes the file `made`, is guarded by that, and removes it on destroy. */
export function making(content = "", props = "") {
  const undo = JSON.stringify(node("fs.rmSync('made')"));
  return command(`fs.writeFileSync('made', '${content}')`, `creates="made" undo={${undo}} ${props}`);
}
