import { createContext, type ReactNode } from "react";
import createReconciler from "react-reconciler";
import { ConcurrentRoot, DiscreteEventPriority } from "react-reconciler/constants.js";
import { remembered } from "../../core/collections.js";
import { limits, tooDeep, tooMany } from "../../core/limits.js";
import type { Fields } from "../../resource/types.js";
import { resetElementCount } from "./element-count.js";
import { createNode, detach, insert, type TreeNode } from "./tree.js";

export interface Container {
  root: TreeNode;
  /** Nodes made since the last commit. */
  created: number;
  onCommit(): void;
  /** Rendering cannot go on. */
  onFatal(error: unknown): void;
}

interface HostContext {
  container: Container;
  depth: number;
}

// A level of nesting is several nodes. This bound only stops a render that would never end;
// the exact limit is checked on the finished tree.
const DEEPEST_NODE = limits.nesting * 10;
const NEAR_MISS = 5000;

/** The resources made since each container's last commit. React may make one twice, so they are told apart by address. */
const uncommitted = new WeakMap<Container, Set<string>>();

function isOneTooMany(container: Container, { props: { payload } }: TreeNode): boolean {
  if (++container.created === limits.elements) return true;
  if (payload?.kind !== "resource") return false;
  const addresses = remembered(uncommitted, container, () => new Set<string>());
  // The finished tree tells which resource is the first too many, so a near miss is left to it.
  return addresses.add(payload.declaration.address).size === limits.resources + NEAR_MISS;
}

const ignore = (): void => {};
const nothing = (): null => null;
const no = (): boolean => false;

function hide(node: TreeNode): void {
  node.hidden = true;
}

function unhide(node: TreeNode): void {
  node.hidden = false;
}

const hostConfig = {
  // Ink is the primary renderer.
  isPrimaryRenderer: false,
  supportsMutation: true,
  supportsPersistence: false,
  supportsHydration: false,
  supportsMicrotasks: true,
  scheduleMicrotask: queueMicrotask,
  scheduleTimeout: setTimeout,
  cancelTimeout: clearTimeout,
  noTimeout: -1,

  createInstance(type: string, props: Fields, container: Container): TreeNode {
    const node = createNode(type, props);
    resetElementCount();
    if (isOneTooMany(container, node)) container.onFatal(tooMany());
    return node;
  },
  createTextInstance: (text: string): TreeNode => createNode("#text", {}, text),
  appendInitialChild: insert,
  appendChild: (parent: TreeNode, node: TreeNode): void => insert(parent, node),
  insertBefore: insert,
  removeChild: (_parent: TreeNode, node: TreeNode): void => detach(node),
  appendChildToContainer: ({ root }: Container, node: TreeNode): void => insert(root, node),
  insertInContainerBefore: ({ root }: Container, node: TreeNode, before: TreeNode): void =>
    insert(root, node, before),
  removeChildFromContainer: (_container: Container, node: TreeNode): void => detach(node),
  clearContainer({ root }: Container): void {
    root.first = undefined;
    root.last = undefined;
  },
  commitUpdate(node: TreeNode, _type: string, _old: Fields, props: Fields): void {
    node.props = props;
  },
  commitTextUpdate(node: TreeNode, _old: string, text: string): void {
    node.text = text;
  },
  hideInstance: hide,
  hideTextInstance: hide,
  unhideInstance: unhide,
  unhideTextInstance: unhide,
  resetAfterCommit(container: Container): void {
    container.created = 0;
    uncommitted.delete(container);
    container.onCommit();
  },

  getRootHostContext: (container: Container): HostContext => ({ container, depth: 0 }),
  getChildHostContext({ container, depth }: HostContext): HostContext {
    if (depth === DEEPEST_NODE) container.onFatal(tooDeep());
    return { container, depth: depth + 1 };
  },
  getPublicInstance: (node: TreeNode): TreeNode => node,

  // Nobody watches this tree, so no update is worth deferring: all of them are synchronous.
  getCurrentUpdatePriority: (): number => DiscreteEventPriority,
  resolveUpdatePriority: (): number => DiscreteEventPriority,
  setCurrentUpdatePriority: ignore,

  finalizeInitialChildren: no,
  shouldSetTextContent: no,
  shouldAttemptEagerTransition: no,
  maySuspendCommit: no,
  maySuspendCommitOnUpdate: no,
  maySuspendCommitInSyncRender: no,
  preloadInstance: (): boolean => true,
  prepareForCommit: nothing,
  getInstanceFromNode: nothing,
  getInstanceFromScope: nothing,
  resolveEventType: nothing,
  waitForCommitToBeReady: nothing,
  resolveEventTimeStamp: (): number => -1.1,
  preparePortalMount: ignore,
  beforeActiveInstanceBlur: ignore,
  afterActiveInstanceBlur: ignore,
  prepareScopeUpdate: ignore,
  detachDeletedInstance: ignore,
  resetFormInstance: ignore,
  requestPostPaintCallback: ignore,
  trackSchedulerEvent: ignore,
  startSuspendingCommit: ignore,
  suspendInstance: ignore,
  NotPendingTransition: null,
  HostTransitionContext: createContext(null),
};

type Reconciler = ReturnType<typeof createReconciler>;
const reconcilers = new Map<typeof hostConfig, Reconciler>();

export interface Root {
  render(element: ReactNode): void;
  /** Runs every pending render and effect now. */
  flush(): void;
}

export function createRoot(container: Container): Root {
  const config = hostConfig as unknown as Parameters<typeof createReconciler>[0];
  const reconciler = remembered(reconcilers, hostConfig, () => createReconciler(config));
  // A recipe that was refused while it loaded leaves its count behind.
  resetElementCount();
  const onUncaught = (error: unknown): void => container.onFatal(error);
  // A caught error is in the tree already, put there by its boundary.
  const root: unknown = reconciler.createContainer(
    container,
    ConcurrentRoot,
    null,
    false,
    null,
    "",
    onUncaught,
    ignore,
    ignore,
    ignore,
    null,
  );
  return {
    render(element) {
      reconciler.updateContainerSync(element, root, null, null);
    },
    flush() {
      do reconciler.flushSyncWork();
      while (reconciler.flushPassiveEffects());
    },
  };
}
