import type { CallExpression, NewExpression, Node, Program } from "@babel/types";
import { parseCode } from "./js-syntax.js";
import { isOptionsKey, type Root, splitRoot } from "../values/path-keys.js";
import type { Path } from "../values/document.js";
import { type Export, exportedConfig } from "./exports.js";
import { indexOfKey, type Literal, literalsBehind, membersOf } from "./literals.js";
import { nameOf, unwrapped } from "./nodes.js";
import { Scopes, type Variable } from "./scopes.js";
import { findWrapper, type WrapperUse } from "./wrapper-calls.js";

export type Call = CallExpression | NewExpression;

export interface Found {
  /** The value's expression. */
  node: Node;
  /** The whole property, item, argument or statement. */
  member: Node;
  /** What it is member number `index` of. An export has none. */
  holder?: Literal["node"] | Call;
  index: number;
}

/** Finds what a path names in one version of a file. */
export class ConfigTree {
  readonly scopes: Scopes;

  constructor(
    readonly program: Program,
    private readonly file: string,
    private readonly isWrapper: (callee: Node) => boolean,
  ) {
    this.scopes = new Scopes(program);
  }

  exported({ name }: Root): Export | undefined {
    return exportedConfig(this.program, name);
  }

  wrapper(root: Root, callee: string): WrapperUse | undefined {
    const start = this.start(root);
    return start && findWrapper(start, parseCode(callee, this.file), this.scopes);
  }

  /** The call that a path's last key names an argument of, and that argument's number. */
  argumentAt(path: Path): { call: Call; index: number } | undefined {
    const { root, keys } = splitRoot(path);
    const key = keys.at(-1);
    if (key === undefined) {
      const call = this.wrapperCall(root);
      return call && root.argument !== undefined ? { call, index: root.argument } : undefined;
    }
    if (!isOptionsKey(key)) return undefined;
    // One call may stand where a list of them could.
    const list = path.slice(0, -1);
    const item = this.find(this.literal(list) ? [...list, key.slice(0, -2)] : list);
    const call = item && unwrapped(item.node);
    return call && (call.type === "CallExpression" || call.type === "NewExpression")
      ? { call, index: 0 }
      : undefined;
  }

  find(path: Path): Found | undefined {
    const { root, keys } = splitRoot(path);
    const key = keys.at(-1);
    const argument = this.argumentAt(path);
    if (argument) {
      const node = argument.call.arguments[argument.index];
      return node && { node, member: node, holder: argument.call, index: argument.index };
    }
    if (key === undefined && root.wrapper !== undefined) {
      const call = this.wrapperCall(root);
      return call && { node: call, member: call, index: 0 };
    }
    if (key === undefined) {
      const config = this.exported(root);
      return config && { node: config.node, member: config.statement, index: 0 };
    }
    const literal = this.holderOf(path);
    return literal && memberIn(literal, key);
  }

  /** Of configs that are merged, the last that has the path's key. Failing that, the last. */
  holderOf(path: Path): Literal | undefined {
    const literals = this.literals(path.slice(0, -1));
    return literals.findLast((literal) => memberIn(literal, path.at(-1) ?? "")) ?? literals.at(-1);
  }

  literal(path: Path): Literal | undefined {
    return this.literals(path).at(-1);
  }

  /** The expression at a path in each of the configs that are merged. */
  everyNodeAt(path: Path): Node[] {
    if (splitRoot(path).keys.length === 0 || this.argumentAt(path))
      return [this.find(path)?.node ?? []].flat();
    const holders = this.everyNodeAt(path.slice(0, -1)).flatMap((node) =>
      this.behind(node, isTop(path.slice(0, -1))),
    );
    return holders.flatMap((literal) => memberIn(literal, path.at(-1) ?? "")?.node ?? []);
  }

  /** Those of `literals`, and a wrapper that is called with no config. */
  literalsOrEmptyCall(path: Path): Literal[] {
    const { root, keys } = splitRoot(path);
    const call = keys.length === 0 && root.argument === undefined ? this.wrapperCall(root) : undefined;
    if (call) return [{ node: call, kind: "array", through: [] }];
    const start = isTop(path) ? this.start(splitRoot(path).root) : this.find(path)?.node;
    return start ? this.behind(start, isTop(path)) : [];
  }

  behind(start: Node | Variable, isTopLevel: boolean): Literal[] {
    return literalsBehind(start, { scopes: this.scopes, isTop: isTopLevel, isWrapper: this.isWrapper });
  }

  /** Several where configs are merged. */
  literals(path: Path): Literal[] {
    return this.literalsOrEmptyCall(path).filter(({ kind }) => kind !== "emptyCall");
  }

  private wrapperCall(root: Root): CallExpression | undefined {
    return root.wrapper === undefined ? undefined : this.wrapper(root, root.wrapper)?.call;
  }

  /** An export that is assigned again elsewhere has all those values. */
  private start(root: Root): Node | Variable | undefined {
    const { node, statement } = this.exported(root) ?? {};
    const parent = node && this.scopes.parents.get(node);
    if (parent?.type === "VariableDeclarator") return this.scopes.variableOf(parent.id);
    const isCommonJs = parent?.type === "AssignmentExpression" && nameOf(parent.left) === "module.exports";
    return isCommonJs && statement ? this.scopes.topLevel("module.exports") : node;
  }
}

export function isTop(path: Path): boolean {
  const { root, keys } = splitRoot(path);
  return keys.length === 0 && root.wrapper === undefined;
}

function memberIn(literal: Literal, key: string): Found | undefined {
  const index = indexOfKey(literal, key);
  const member = membersOf(literal)[index];
  if (!member) return undefined;
  if (member.type === "ObjectProperty") return { node: member.value, member, holder: literal.node, index };
  // In a list, `condition && plugin` stands for the plugin.
  const node = member.type === "LogicalExpression" && member.operator === "&&" ? member.right : member;
  return { node, member: node, holder: literal.node, index };
}
