import type { Program } from "estree-jsx";
import type { Code, Nodes, RootContent } from "mdast";
import type { MdxJsxFlowElement, MdxJsxTextElement } from "mdast-util-mdx";
import type { CompiledModule } from "./compiled.js";
import { defaultOwnerIn } from "./front-matter.js";
import { ModuleSyntax } from "./module-syntax.js";
import { INVISIBLE, parseMdx } from "./parse-mdx.js";
import { certainReads, type Located } from "./syntax.js";
import { type Attribute, type Child, readsOf, Writer } from "./writer.js";

type JsxNode = MdxJsxFlowElement | MdxJsxTextElement;

const proseTags: Partial<Record<Nodes["type"], string>> = {
  paragraph: "p",
  blockquote: "blockquote",
  listItem: "li",
  strong: "strong",
  emphasis: "em",
  break: "br",
  linkReference: "a",
};

function startOf(node: { position?: Nodes["position"] }): number {
  return node.position?.start.offset ?? 0;
}

function endOf(node: { position?: Nodes["position"] }): number {
  return node.position?.end.offset ?? 0;
}

function isJsxNode(node: Nodes): node is JsxNode {
  return node.type === "mdxJsxFlowElement" || node.type === "mdxJsxTextElement";
}

/** Undefined for braces that hold only a comment. */
function expressionIn(program: Program | null | undefined): Located | undefined {
  const [statement] = program?.body ?? [];
  return statement?.type === "ExpressionStatement" ? (statement.expression as Located) : undefined;
}

class Document {
  constructor(
    private readonly writer: Writer,
    /** Whether a component is certain to render its children. */
    private readonly isResource: (name: string) => boolean,
  ) {}

  childrenFor(node: RootContent): Child[] {
    const { writer } = this;
    switch (node.type) {
      case "mdxJsxFlowElement":
      case "mdxJsxTextElement":
        return [{ write: () => this.writeTag(node) }];
      case "mdxFlowExpression":
      case "mdxTextExpression": {
        const expression = expressionIn(node.data?.estree);
        return expression ? [writer.expressionChild(expression, startOf(node))] : [];
      }
      case "text":
        return [writer.textChild(node.value.replaceAll(INVISIBLE, "").replace(/[ \t]*\n[ \t]*/g, " "))];
      case "inlineCode":
        return [this.prose("code", [writer.textChild(node.value)])];
      case "code":
        return [this.prose("pre", [writer.textChild(this.fencedText(node))])];
      case "thematicBreak":
        return [this.stepBreak()];
      case "heading": {
        // Markdown reads `---` directly under prose as an underline. In a recipe it ends the step.
        const isUnderlined = /\n[ \t]*-{3,}[ \t]*$/.test(writer.source.slice(startOf(node), endOf(node)));
        return isUnderlined
          ? [...this.paragraph(node.children), this.stepBreak()]
          : [this.prose(`h${node.depth}`, this.all(node.children))];
      }
      case "paragraph":
        return this.paragraph(node.children);
      case "list":
        return [this.prose(node.ordered ? "ol" : "ul", this.all(node.children), `start:${node.start ?? 1},`)];
      case "link":
        return [this.prose("a", this.all(node.children), `href:${JSON.stringify(node.url)},`)];
      case "image":
        return [writer.textChild(node.alt ?? "")];
      default: {
        const tag = proseTags[node.type];
        return tag ? [this.prose(tag, "children" in node ? this.all(node.children) : [])] : [];
      }
    }
  }

  stepBreak(): Child {
    return { write: () => this.writer.write("_r.stepBreak()") };
  }

  private all(nodes: RootContent[]): Child[] {
    return nodes.flatMap((node) => this.childrenFor(node));
  }

  /** Components on lines of their own are no prose, even where Markdown calls them a paragraph. */
  private paragraph(nodes: RootContent[]): Child[] {
    const solid = nodes.filter((node) => node.type !== "text" || node.value.trim() !== "");
    return solid.every((node) => isJsxNode(node) && !/^[a-z]/.test(node.name ?? ""))
      ? this.all(solid)
      : [this.prose("p", this.all(nodes))];
  }

  private prose(tag: string, children: Child[], props = ""): Child {
    return {
      write: () => {
        this.writer.write(`_r.prose("${tag}",{${props}`);
        this.writer.children(children);
        this.writer.write("})");
      },
    };
  }

  /** From the source, because Markdown turns a tab into spaces where it straddles the fence's indentation. */
  private fencedText(node: Code): string {
    const { source } = this.writer;
    const start = startOf(node);
    const indent = source.slice(source.lastIndexOf("\n", start - 1) + 1, start);
    const raw = source.slice(start, endOf(node)).split("\n").slice(1, -1);
    const parsed = node.value === "" && raw.length === 0 ? [] : node.value.split("\n");
    const isPlainlyIndented = indent.trim() === "" && raw.length === parsed.length;
    const unindent = (line: string): string =>
      line.startsWith(indent) ? line.slice(indent.length) : line.replace(/^ +/, "");
    const lines = isPlainlyIndented ? raw.map(unindent) : parsed;
    return lines.map((line) => `${line}\n`).join("");
  }

  private attributesOf(node: JsxNode): Attribute[] {
    return node.attributes.flatMap((attribute): Attribute[] => {
      if (attribute.type === "mdxJsxExpressionAttribute") {
        const object = expressionIn(attribute.data?.estree);
        const [spread] = object?.type === "ObjectExpression" ? object.properties : [];
        return spread?.type === "SpreadElement"
          ? [{ name: undefined, value: spread.argument as Located }]
          : [];
      }
      const { name, value } = attribute;
      if (value === null || value === undefined) return [{ name, value: true }];
      if (typeof value !== "string") return [{ name, value: expressionIn(value.data?.estree) ?? true }];
      const end = endOf(attribute) - 1;
      const opening = this.writer.source.indexOf(this.writer.source.charAt(end), startOf(attribute));
      return [{ name, value: this.writer.quoted(opening + 1, end) }];
    });
  }

  private readsWithin(node: Nodes): string[] {
    if (isJsxNode(node) && !this.isResource(node.name ?? "")) return [];
    if (!("children" in node)) return [];
    return node.children.flatMap((child) => [...this.ownReads(child), ...this.readsWithin(child)]);
  }

  private ownReads(node: Nodes): string[] {
    if (isJsxNode(node)) return readsOf(this.attributesOf(node));
    if (node.type !== "mdxFlowExpression" && node.type !== "mdxTextExpression") return [];
    const expression = expressionIn(node.data?.estree);
    return expression ? certainReads(expression) : [];
  }

  private writeTag(node: JsxNode): void {
    this.writer.tag({
      name: node.name ?? undefined,
      offset: startOf(node),
      attributes: this.attributesOf(node),
      children: this.all(node.children),
      laterReads: () => this.readsWithin(node),
    });
  }
}

/** Compiles a recipe to a module whose default export is a component. `builtIns` are the components that need no import. */
export function compileMdx(text: string, file: string, builtIns: readonly string[]): CompiledModule {
  const { tree, source, breaks } = parseMdx(text, file);
  const writer = new Writer(source, file);
  const module = new ModuleSyntax(writer);
  const document = new Document(writer, (name) => builtIns.includes(name) && !module.bindings.has(name));
  const writeParts = (children: Child[]): void => {
    for (const child of children) {
      writer.write("_parts.push((props)=>");
      child.write();
      writer.write(");");
    }
  };
  breaks.sort((a, b) => a - b);
  for (const node of tree.children) {
    while ((breaks[0] ?? Infinity) < startOf(node)) {
      breaks.shift();
      writeParts([document.stepBreak()]);
    }
    if (node.type !== "mdxjsEsm") writeParts(document.childrenFor(node));
    else if (node.data?.estree) module.write(node.data.estree);
  }
  const content = "const _content=(props)=>_r.fragment(_parts.map((part)=>part(props)));";
  const layout =
    "exports.default=_layout?(props)=>_r.prose(_layout,{...props,children:_content(props)}):_content;";
  const isOwn = (name: string): boolean => module.bindings.has(name) || writer.identifiers.has(name);
  return {
    code: `const _parts=[];let _layout;${module.header.join("")}${writer.toString()}\n${content}${module.footer.join("")}${layout}`,
    imports: writer.imports,
    elements: [...writer.elements.values()].filter(({ name }) => !name.includes(".") && !isOwn(name)),
    components: [...module.bindings],
    defaultOwner: defaultOwnerIn(text, file),
  };
}
