import { toJson } from "../core/json.js";
import { RecipeError } from "../core/problem.js";
import { Secrets } from "../core/secrets.js";
import type { OpenQuestion, Operator } from "../engine/operator.js";
import { emptyReport, type Request } from "../engine/request.js";
import { execute } from "../engine/run.js";
import { host } from "../host.js";
import type { Plan } from "../plan/plan.js";
import { type Snapshot, treeOf } from "./snapshot.js";

export interface RecipeStore {
  /** The same object until something changes, as `useSyncExternalStore` needs. */
  getSnapshot(): Snapshot;
  /** Returns the function that unsubscribes. */
  subscribe(listener: () => void): () => void;
  /** Gives one of the snapshot's `missing` values. Throws if it is not pending or not valid. */
  answer(name: string, value: unknown): void;
  /** Resolves when the run has ended or waits for a value. After an answer, read it again. It never rejects. */
  readonly result: Promise<Snapshot>;
  /** Stops the run and rolls it back, as Ctrl-C does. */
  cancel(): void;
}

export type StoreRequest = Omit<Request, "signal" | "host" | "secrets" | "yes">;

/** Starts a run with a program as its operator. With `waitsForAnswers` off, a missing value ends it. */
export function startRun(request: StoreRequest, waitsForAnswers: boolean): RecipeStore {
  const controller = new AbortController();
  const listeners = new Set<() => void>();
  const queuedAnswers: { name: string; answer: unknown }[] = [];
  let snapshot: Snapshot = { ...emptyReport("clean"), status: "planning", tree: [] };
  let asking: { questions: OpenQuestion[]; reply(question: OpenQuestion, answer: unknown): void } | undefined;
  let settle = (_: Snapshot): void => {};
  const nextResult = (): Promise<Snapshot> =>
    new Promise((resolve) => {
      settle = resolve;
    });
  let result = nextResult();

  const stopAsking = (): void => {
    asking = undefined;
    result = nextResult();
  };
  const update = (changes: Partial<Snapshot>, isSettled = false): void => {
    snapshot = { ...snapshot, ...(toJson(changes) as Partial<Snapshot>) };
    if (isSettled) settle(snapshot);
    for (const listener of listeners) listener();
  };
  const planned = (plan: Plan): Partial<Snapshot> => {
    const { sections: _sections, ...rest } = plan;
    return { ...rest, tree: treeOf(plan) };
  };

  const ask: Operator["ask"] = (questions, { plan }) =>
    new Promise((resolve, reject) => {
      const { name, answer } = queuedAnswers.shift() ?? {};
      const question = questions.find((candidate) => candidate.name === name);
      if (question) return resolve({ question, answer });
      const cancel = (): void => reject(controller.signal.reason);
      controller.signal.addEventListener("abort", cancel);
      asking = {
        questions,
        reply(chosen, value) {
          controller.signal.removeEventListener("abort", cancel);
          resolve({ question: chosen, answer: value });
        },
      };
      update({ ...planned(plan), status: "needs-input" }, true);
    });

  const notices: string[] = [];
  const operator: Operator = {
    ask: waitsForAnswers ? ask : undefined,
    showPlan: (plan) => update(planned(plan)),
    onNotice(text) {
      notices.push(text);
      update({ notices });
    },
    onProgress: (progress) => update({ status: "applying", progress }),
  };
  // The run starts after this function has returned, so that a caller can subscribe before anything happens.
  Promise.resolve()
    .then(() =>
      execute({ ...request, yes: true, signal: controller.signal, host, secrets: new Secrets() }, operator),
    )
    .then((report) => {
      const { progress: _progress, ...rest } = snapshot;
      snapshot = rest;
      update({ ...report, notices: [...notices, ...report.notices] }, true);
    });

  let lastAsked: OpenQuestion[] = [];
  return {
    getSnapshot: () => snapshot,
    subscribe(listener) {
      listeners.add(listener);
      return () => {
        listeners.delete(listener);
      };
    },
    get result() {
      return result;
    },
    answer(name, value) {
      const open = asking;
      lastAsked = open?.questions ?? lastAsked;
      const question = lastAsked.find((candidate) => candidate.name === name);
      if (!question) throw new RecipeError(`"${name}" is not a pending value.`);
      const refusal = question.check(value);
      if (refusal) throw new RecipeError(`The answer for "${name}" is not valid. ${refusal}`);
      lastAsked = lastAsked.filter((other) => other !== question);
      // Several answers may be given in a row, before the run has come back to ask for the next.
      if (!open) {
        queuedAnswers.push({ name, answer: value });
        return;
      }
      stopAsking();
      open.reply(question, value);
      update({ status: "planning", missing: snapshot.missing.filter((missing) => missing.name !== name) });
    },
    cancel() {
      if (asking) stopAsking();
      controller.abort();
    },
  };
}
