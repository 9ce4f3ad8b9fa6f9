import type { Node, Program } from "@babel/types";
import { remembered } from "../../core/collections.js";
import { childrenOf, isFunction, nameOf, namesBoundBy, requiredBy } from "./nodes.js";

/** What a file says of one of its variables, or of `module.exports`. */
export interface Variable {
  name: string;
  /** Each value that it is given. Undefined stands for one that cannot be seen, such as a parameter's. */
  values: (Node | undefined)[];
  /** Where it is read. */
  uses: Node[];
  /** The module that it comes from, and its name there. */
  source?: { from: string; imported: string };
}

function opensScope(node: Node): boolean {
  return (
    isFunction(node) ||
    /^(?:Program|BlockStatement|CatchClause|SwitchStatement|For\w*Statement)$/.test(node.type)
  );
}

/** Tells which variable a name means where it stands. */
export class Scopes {
  /** Every node of the program. */
  readonly parents = new Map<Node, Node>();
  private readonly declared = new Map<Node, Map<string, Variable>>();
  private readonly declaringNames = new Set<Node>();

  constructor(private readonly program: Program) {
    for (const child of childrenOf(program)) this.parents.set(child, program);
    for (const node of this.parents.keys())
      for (const child of childrenOf(node)) this.parents.set(child, node);
    this.declare(program, "module.exports");
    for (const [node, parent] of this.parents) this.noteDeclaration(node, parent);
    for (const [node, parent] of this.parents) this.noteMention(node, parent);
  }

  variableOf(node: Node): Variable | undefined {
    const name = nameOf(node);
    for (let scope: Node | undefined = node; scope; scope = this.parents.get(scope)) {
      const variable = this.declared.get(scope)?.get(name);
      if (variable) return variable;
    }
    return this.topLevel(name);
  }

  /** The module that a name comes from, and after a `#` the export, unless that is the default one. */
  originOf(name: string): string | undefined {
    const [base = "", ...members] = name.split(".");
    const { from, imported } = this.topLevel(base)?.source ?? {};
    const exported = [imported, ...members].filter((part) => part !== "default").join(".");
    return from && (exported ? `${from}#${exported}` : from);
  }

  topLevel(name: string): Variable | undefined {
    return this.declared.get(this.program)?.get(name);
  }

  private declare(scope: Node, name: string): Variable {
    const variables = remembered(this.declared, scope, () => new Map<string, Variable>());
    return remembered(variables, name, (): Variable => ({ name, values: [], uses: [] }));
  }

  private bind(scope: Node, id: Node, values: (Node | undefined)[]): Variable {
    const variable = this.declare(scope, nameOf(id));
    this.declaringNames.add(id);
    variable.values.push(...values);
    return variable;
  }

  private scopeAround(node: Node, isWanted = opensScope): Node {
    let scope = this.parents.get(node);
    while (scope && !isWanted(scope)) scope = this.parents.get(scope);
    return scope ?? this.program;
  }

  private noteDeclaration(node: Node, parent: Node): void {
    if (isFunction(node) && "params" in node)
      for (const id of node.params.flatMap(namesBoundBy)) this.bind(node, id, [undefined]);
    if (node.type === "CatchClause")
      for (const id of namesBoundBy(node.param)) this.bind(node, id, [undefined]);
    if ((node.type === "FunctionDeclaration" || node.type === "ClassDeclaration") && node.id)
      this.bind(this.scopeAround(node), node.id, [node]);
    if (parent.type === "ImportDeclaration" && "local" in node) {
      const imported = node.type === "ImportSpecifier" ? nameOf(node.imported) : "default";
      this.bind(this.program, node.local, [undefined]).source = { from: parent.source.value, imported };
    }
    if (node.type !== "VariableDeclarator" || parent.type !== "VariableDeclaration") return;
    const scope = this.scopeAround(node, parent.kind === "var" ? isFunction : opensScope);
    const from = requiredBy(node.init);
    for (const id of namesBoundBy(node.id)) {
      const isWhole = id === node.id;
      const variable = this.bind(scope, id, isWhole ? [node.init ?? []].flat() : [undefined]);
      const property = this.parents.get(id);
      const imported = property?.type === "ObjectProperty" ? nameOf(property.key) : "default";
      if (from !== undefined) variable.source = { from, imported };
    }
  }

  private noteMention(node: Node, parent: Node): void {
    const isVariable =
      node.type === "Identifier" || (node.type === "MemberExpression" && nameOf(node) === "module.exports");
    if (!isVariable || this.declaringNames.has(node)) return;
    const isLabel =
      ("key" in parent && parent.key === node) || ("property" in parent && parent.property === node);
    if (isLabel && !("computed" in parent && parent.computed)) return;
    if (parent.type === "ImportSpecifier" || (parent.type === "ExportSpecifier" && parent.exported === node))
      return;
    const variable = this.variableOf(node);
    if (parent.type === "AssignmentExpression" && parent.left === node)
      variable?.values.push(parent.operator === "=" ? parent.right : undefined);
    else variable?.uses.push(node);
  }
}
