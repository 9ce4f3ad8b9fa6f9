import { basename, dirname, join, relative } from "node:path";
import { groupBy } from "../core/collections.js";
import { listOfNames } from "../core/names.js";
import { besideFolderOf } from "../record/print/recipe-files.js";
import { parseParams } from "../record/params.js";
import { record, type Recording } from "../record/record.js";
import { counted, type Line, say } from "../ui/line.js";
import { warningLines } from "../ui/report-view.js";
import { exitCodes, printJson } from "./exit.js";
import type { NewFlags } from "./flags.js";
import { refuseIfPresent, writeNewFiles } from "./new-files.js";
import { openScreen } from "./screen.js";
import { Session } from "./session.js";

interface Destination {
  root: string;
  path: string;
  title: string;
  from: string;
}

/** So many take about a second. */
const QUICK_CHANGES = 20;

function row(label: string, text: string): Line {
  return { gutter: [{ text: `  ${label.padEnd(10)}`, tone: "dim" }], parts: [{ text }] };
}

function summaryLines(file: string, recording: Recording): Line[] {
  const { beside, steps, elements, base, replayed, inexact, leftOut } = recording;
  const besideIt = beside.size > 0 ? `, and ${counted(beside.size, "file")} in ${besideFolderOf(file)}` : "";
  const kinds = Object.entries(elements).map(([type, count]) => `${count} ${type}`);
  const outcomes = [
    ...(replayed.length > 0 ? [`${counted(replayed.length, "file")} the same, byte for byte`] : []),
    ...inexact.map(({ path, reason }) => `${path} with ${reason}`),
  ];
  const omissions = [...groupBy(leftOut, ({ reason }) => reason)].map(
    ([reason, files]) => `${listOfNames(files.map(({ path }) => path))}: ${reason}`,
  );
  return [
    say(`Wrote ${file}${besideIt}.`, "added"),
    row("holds", `${counted(steps, "step")}: ${kinds.join(", ")}`),
    ...outcomes.map((text, index) => (index > 0 ? row("", text) : row("replayed", `on ${base}: ${text}`))),
    ...omissions.map((text, index) => row(index > 0 ? "" : "left out", text)),
    say(`Read it, then try it elsewhere: recipe plan ${file} --cwd path/to/project`),
  ];
}

export async function writeRecording({ path, ...request }: Destination, flags: NewFlags): Promise<number> {
  const params = parseParams(flags.param ?? []);
  refuseIfPresent(path);
  refuseIfPresent(
    besideFolderOf(path),
    "If it is left from an earlier recording, delete it. Else choose another name.",
  );
  const { signal } = new Session().controller;
  const { only = [], skip = [] } = flags;
  const screen = await openScreen(flags);
  const onRead = (count: number): void => {
    if (count > QUICK_CHANGES && !flags.json)
      screen.print([say(`Trying ${count} changes of files…`, "dim")], "stderr");
  };
  let recording: Recording;
  try {
    recording = await record({
      ...request,
      name: basename(path),
      params,
      only,
      skip,
      onRead,
      env: process.env,
      signal,
    });
    signal.throwIfAborted();
  } catch (error) {
    if (!signal.aborted) throw error;
    if (flags.json) printJson({ status: "failed", interrupted: true, errors: [{ message: "Interrupted." }] });
    else screen.print([say("Interrupted. Nothing was written.", "error")], "stderr");
    return exitCodes.interrupted;
  }
  const { text, warnings, replayed, inexact, leftOut } = recording;
  const beside = [...recording.beside].map(([name, bytes]) => [join(dirname(path), name), bytes] as const);
  writeNewFiles(new Map<string, string | Buffer>([...beside, [path, text]]));
  const file = relative(".", path);
  if (flags.json) {
    const files = beside.map(([location]) => relative(".", location));
    printJson({ status: "applied", file, beside: files, replayed, inexact, leftOut, warnings });
  } else {
    screen.print(warningLines(warnings), "stderr");
    screen.print(summaryLines(file, recording));
  }
  return exitCodes.done;
}
