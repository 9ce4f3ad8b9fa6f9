import { limits, tooMany } from "../../core/limits.js";
import { describePosition, positionOf, type Problem, toProblem } from "../../core/problem.js";
import type { InputDeclarations } from "./inputs.js";
import { blockKinds, plainText, type ProseBlock, sentenceOf, type Span, spanStyles } from "./prose.js";
import {
  childrenOf,
  type Declaration,
  type DeclaredCheck,
  HOST,
  type Payload,
  type TreeNode,
  type SuspendedElement,
} from "./tree.js";

type Content = { block: ProseBlock } | { declaration: Declaration } | { waiting: SuspendedElement };
export type OutlineItem = Content & { step: number; depth: number };

/** The committed tree, flattened into document order. */
export interface Outline {
  items: OutlineItem[];
  inputs: InputDeclarations;
  /** Every suspended element, including those inside a line of prose, which are not among the items. */
  waiting: SuspendedElement[];
  problems: Problem[];
  checks: (DeclaredCheck & { step: number })[];
  /** From the first `<Requires>` that does not hold. A later one may rest on it. */
  refusal?: Problem;
}

export function emptyOutline(): Outline {
  return { items: [], inputs: new Map(), waiting: [], problems: [], checks: [] };
}

interface ProseContext {
  depth: number;
  kind: ProseBlock["kind"];
  indent: number;
  style: Span["style"];
  isInline: boolean;
}

/** What stands for a suspended expression in a line of prose. */
function placeholderFor({ needs: [blocker] }: SuspendedElement): Span {
  const text = blocker?.kind === "output" ? "(known after apply)" : `‹${blocker?.name ?? "…"}›`;
  return { text, style: "pending" };
}

class Reader {
  readonly outline = emptyOutline();
  private step = 1;
  private stepHasItems = false;
  private hasResources = false;
  private resources = 0;
  private block: { block: ProseBlock; depth: number } | undefined;
  private bullet: string | undefined;

  visitChildren(node: TreeNode, context: ProseContext): void {
    let number = Number(node.props["start"] ?? 1);
    for (const child of childrenOf(node)) {
      if (child.type === "li") {
        this.closeBlock();
        this.bullet = node.type === "ol" ? `${number++}.` : "•";
      }
      if (child.text !== undefined) this.write({ text: child.text, style: context.style }, context);
      else if (child.type === HOST) this.visitHost(child, child.props.payload, context);
      else this.visitProse(child, context);
    }
  }

  closeBlock(): void {
    const open = this.block;
    this.block = undefined;
    if (open && plainText(open.block).trim() !== "") this.add({ block: open.block }, open.depth);
  }

  private visitProse(node: TreeNode, context: ProseContext): void {
    const kind = blockKinds[node.type];
    if (!kind) {
      const before = this.block?.block.spans.length ?? 0;
      if (node.type === "br") this.write({ text: "\n" }, context);
      this.visitChildren(node, { ...context, style: spanStyles[node.type] ?? context.style });
      const { href } = node.props;
      const isSpelledOut = this.block?.block.spans[before]?.text === href;
      if (typeof href === "string" && !isSpelledOut) this.write({ text: ` (${href})` }, context);
      return;
    }
    this.closeBlock();
    const indent = context.indent + (node.type === "li" ? 1 : 0);
    this.visitChildren(node, {
      ...context,
      kind: kind === "paragraph" ? context.kind : kind,
      indent,
      isInline: true,
    });
    this.closeBlock();
  }

  private visitHost(node: TreeNode, payload: Payload | undefined, context: ProseContext): void {
    switch (payload?.kind) {
      case undefined:
        return this.visitChildren(node, context);
      case "resource":
        this.closeBlock();
        if (++this.resources === limits.resources + 1)
          this.outline.problems.push(toProblem(tooMany(), payload.declaration.at));
        this.add({ declaration: payload.declaration }, context.depth);
        this.visitChildren(node, {
          ...context,
          depth: context.depth + (payload.declaration.reference ? 0 : 1),
        });
        return this.closeBlock();
      case "waiting": {
        const suspended = payload.waiting;
        this.outline.waiting.push(suspended);
        if (context.isInline && !suspended.at?.name) return this.write(placeholderFor(suspended), context);
        this.closeBlock();
        return this.add({ waiting: suspended }, context.depth);
      }
      case "input":
        return this.declareInput(payload);
      case "problems":
        this.outline.problems.push(...payload.problems);
        return;
      case "check":
        this.outline.checks.push({ ...payload.check, step: this.step });
        return;
      case "refusal":
        return this.refuse(node);
      case "break":
        return this.endStep();
    }
  }

  private refuse(node: TreeNode): void {
    const { items, waiting, problems } = readOutline(node);
    this.outline.waiting.push(...waiting);
    this.outline.problems.push(...problems);
    const [message = "The recipe does not fit this project.", ...rest] = items.flatMap((item) =>
      "block" in item ? [sentenceOf(item.block)] : [],
    );
    this.outline.refusal ??= { message, hint: rest.join(" ") || undefined };
  }

  private declareInput({ name, options, at }: Extract<Payload, { kind: "input" }>): void {
    const first = this.outline.inputs.get(name);
    if (!first) this.outline.inputs.set(name, { options, at });
    else if ((first.options.type ?? "text") !== (options.type ?? "text")) {
      const message = `The input "${name}" has another type at ${describePosition(first.at)}.`;
      this.outline.problems.push({
        message,
        ...positionOf(at),
        hint: "Give the two different names, or the same type.",
      });
    }
  }

  private endStep(): void {
    this.closeBlock();
    if (!this.stepHasItems) return;
    this.stepHasItems = false;
    const { items } = this.outline;
    // An opening section of prose alone is the introduction, and has no number.
    if (!this.hasResources && items[0]?.step === 1) for (const item of items) item.step = 0;
    else this.step++;
  }

  private write(span: Span, { kind, indent, depth }: ProseContext): void {
    if (!this.block && span.text.trim() === "") return;
    if (!this.block) {
      this.block = { block: { kind, indent, bullet: this.bullet, spans: [] }, depth };
      this.bullet = undefined;
    }
    this.block.block.spans.push(span);
  }

  private add(content: Content, depth: number): void {
    this.stepHasItems = true;
    this.hasResources ||= !("block" in content);
    this.outline.items.push({ step: this.step, depth, ...content });
  }
}

export function readOutline(root: TreeNode): Outline {
  const reader = new Reader();
  reader.visitChildren(root, { depth: 0, kind: "paragraph", indent: 0, style: undefined, isInline: false });
  reader.closeBlock();
  return reader.outline;
}
