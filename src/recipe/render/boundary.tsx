import {
  Component,
  createElement,
  type ReactElement,
  type ReactNode,
  Suspense,
  useLayoutEffect,
} from "react";
import { Blocker } from "../../core/blocker.js";
import type { Problem } from "../../core/problem.js";
import { type Scope, ScopeContext, useScope } from "./scope.js";
import { HOST, type Payload, type Site } from "./tree.js";

export function host(payload: Payload | undefined, children?: ReactNode): ReactElement {
  return createElement(HOST, { payload }, children);
}

export function problemNode(problems: Problem[]): ReactElement {
  return host({ kind: "problems", problems });
}

/** Reads that an element is certain to make, so that all it lacks is known before the first answer. */
export type Reads = () => (() => unknown)[];

interface BoundaryProps {
  at?: Site | undefined;
  reads?: Reads | undefined;
  children?: ReactNode;
}

interface BoundaryState {
  failure?: { error: unknown } | undefined;
  children?: ReactNode;
}

function blockersOf(read: () => unknown): Blocker[] {
  try {
    read();
  } catch (thrown) {
    if (thrown instanceof Blocker) return [thrown];
  }
  return [];
}

function Fallback({ at, reads, retry }: BoundaryProps & { retry(): void }): ReactNode {
  const { rendering } = useScope();
  // React renders a fallback straight after the throw that calls for it, so the last blocker thrown is this one's.
  const cause = rendering.blockers.takeThrown();
  const blockers = cause ? [...new Set([cause, ...(reads?.() ?? []).flatMap(blockersOf)])] : [];
  for (const blocker of blockers) rendering.blockers.claim(blocker, at);
  // React holds a retry back for 300 ms to avoid flicker. An update of our own is immediate.
  useLayoutEffect(() => cause?.then(retry), [cause, retry]);
  return host({ kind: "waiting", waiting: { needs: blockers, at, retry } });
}

/** Keeps a missing value or an error to one element, so that the rest of the recipe carries on. */
export class Boundary extends Component<BoundaryProps, BoundaryState> {
  static override contextType = ScopeContext;
  declare context: Scope;
  override state: BoundaryState = {};
  private readonly retry = (): void => this.forceUpdate();

  static getDerivedStateFromError(error: unknown): BoundaryState {
    return { failure: { error } };
  }

  static getDerivedStateFromProps({ children }: BoundaryProps, state: BoundaryState): BoundaryState | null {
    if (children === state.children) return null;
    if (state.children === undefined) return { children };
    // The error came from the earlier children, so the new ones get a fresh start.
    return { children, failure: undefined };
  }

  override render(): ReactNode {
    const { at, reads, children } = this.props;
    const { rendering } = this.context;
    rendering.blockers.takeThrown();
    if (rendering.hasFailed) return null;
    if (this.state.failure) return problemNode([rendering.explain(this.state.failure.error, at)]);
    // Without a host node here, React would search all the siblings to find where each resumed element goes.
    return host(
      undefined,
      <Suspense fallback={<Fallback at={at} reads={reads} retry={this.retry} />}>{children}</Suspense>,
    );
  }
}
