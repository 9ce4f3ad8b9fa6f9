import type { Review, Verdict } from "../../engine/operator.js";
import { type Change, isActive } from "../../plan/plan.js";
import type { Resolution } from "../../resource/types.js";
import { counted, type Text } from "../line.js";
import { isEnter } from "../prompts/field.js";
import type { Key } from "../terminal/key-decoder.js";
import { windowStart } from "../terminal/window.js";
import { type DetailLine, detailOf, type DetailRow, wrapDetail } from "./detail.js";
import { type Entry, isLeftOut, isOpenConflict, type Item, ReviewItems } from "./items.js";
import { type Overview, overviewOf } from "./overview.js";

const RESOLUTIONS: Record<string, Resolution> = { k: "keep", o: "overwrite", m: "markers" };

/** The first line in view of something that scrolls, and how many were in view when it was last drawn. */
class Scroll {
  top = 0;
  size = 1;

  /** Where a key leads from `from`, among `count` places. */
  target({ name }: Key, from: number, count: number): number | undefined {
    const steps: Record<string, number> = {
      up: -1,
      down: 1,
      pageup: -this.size,
      pagedown: this.size,
      home: -count,
      end: count,
    };
    const step = steps[name ?? ""];
    return step === undefined ? undefined : Math.max(0, Math.min(from + step, count - 1));
  }
}

/** Where the user is in a review, and what each key does there. */
export class ReviewState {
  items: Item[] = [];
  private planItems: Item[] = [];
  cursor = 0;
  overview: Overview;
  /** The places of the rows that would lose something. */
  atRisk: number[] = [];
  /** What the last key came to, where that is not plain to see. */
  message: string | undefined;
  isDetailOpen = false;
  readonly list = new Scroll();
  readonly detail = new Scroll();
  private readonly builder = new ReviewItems();
  private wrapped: { item: Item; lines: DetailLine[]; width: number; rows: DetailRow[] } | undefined;

  constructor(
    public review: Review,
    private readonly hasTones: boolean,
  ) {
    this.overview = overviewOf(review);
    this.update(review);
  }

  get focused(): Item | undefined {
    return this.items[this.cursor];
  }

  get focusedConflict(): Entry["conflict"] {
    return this.focused?.kind === "change" ? this.focused.entries[0]?.conflict : undefined;
  }

  /** The plan's changes. One that is left out has the name that it was offered under. */
  get changes(): Change[] {
    return this.builder.entries.map(({ now, offered }) => ({
      ...now,
      title: offered.title,
      detail: offered.detail,
    }));
  }

  update(review: Review): void {
    const key = this.focused?.key;
    const wasConflict = this.focusedConflict !== undefined;
    this.review = review;
    this.items = this.planItems = this.builder.of(review);
    this.overview = overviewOf(review);
    this.atRisk = this.items.flatMap((item, index) =>
      item.kind === "change" && item.isAtRisk && item.entries.some(({ now }) => isActive(now)) ? index : [],
    );
    this.message = review.refusal;
    this.isDetailOpen = false;
    const holdsKey = (item: Item): boolean =>
      item.key === key || (item.kind === "change" && item.entries.some(({ now }) => now.address === key));
    const places = [
      wasConflict ? this.firstConflict() : -1,
      this.items.findIndex(holdsKey),
      key === undefined
        ? this.items.findIndex(({ kind }) => kind === "change")
        : Math.min(this.cursor, this.items.length - 1),
    ];
    this.cursor = places.find((place) => place >= 0) ?? 0;
  }

  get planRows(): number {
    return this.planItems.length;
  }

  /** Where the installs and the checks do not all fit beneath the list, they are its last rows. */
  listPrograms(areListed: boolean): void {
    if (areListed === (this.items !== this.planItems)) return;
    const mark: Text = { text: "$ ", tone: "dim" };
    const rows = this.overview.programs.map((text): Item => ({
      kind: "note",
      key: text,
      mark,
      parts: [{ text }],
    }));
    this.items = areListed ? [...this.planItems, ...rows] : this.planItems;
    this.cursor = Math.max(0, Math.min(this.cursor, this.items.length - 1));
  }

  /** The items in view. A row's heading comes into view with it. */
  window(size: number): { start: number; items: Item[] } {
    const { list, items, cursor } = this;
    const isUnderHeading = size > 1 && items[cursor - 1]?.kind === "heading";
    list.size = size;
    list.top = windowStart(
      cursor,
      size,
      items.length,
      Math.min(list.top, isUnderHeading ? cursor - 1 : cursor),
    );
    return { start: list.top, items: items.slice(list.top, list.top + size) };
  }

  detailRows(width: number): DetailRow[] {
    const item = this.focused;
    if (!item) return [];
    if (this.wrapped?.item !== item || this.wrapped.width !== width) {
      const lines =
        this.wrapped?.item === item
          ? this.wrapped.lines
          : detailOf(item, this.review.plan.changes, this.hasTones);
      this.wrapped = { item, lines, width, rows: wrapDetail(lines, width) };
    }
    return this.wrapped.rows;
  }

  /** Gives a verdict where the key calls for a new plan, or ends the review. */
  press(key: Key): Verdict | "choose answer" | "interrupt" | undefined {
    this.message = undefined;
    // Text that is pasted by mistake may well hold a y.
    if (key.isInWord) return undefined;
    const letter = key.ctrl || key.meta ? "" : (key.name ?? "");
    const resolution = RESOLUTIONS[letter];
    if (resolution) return this.settle(resolution);
    if (key.name === "space") return this.toggle();
    if (this.isDetailOpen) return this.pressInDetail(key);
    this.cursor = this.list.target(key, this.cursor, this.items.length) ?? this.cursor;
    if (key.name === "right") this.openDetail();
    if (key.name === "escape") return "interrupt";
    if (key.name === "tab" && key.shift && this.review.canGoBack) return { kind: "back" };
    if (letter === "n" || isEnter(key)) return { kind: "decline" };
    if (letter === "y") return this.apply();
    if (letter !== "e") return undefined;
    if (this.canChangeAnswers) return "choose answer";
    this.message = this.review.isFollowUp
      ? "The apply has begun, so the answers stand."
      : "Nothing was asked.";
    return undefined;
  }

  get canChangeAnswers(): boolean {
    return this.review.answers.length > 0 && !this.review.isFollowUp;
  }

  private firstConflict(): number {
    return this.items.findIndex((item) => item.kind === "change" && item.entries.some(isOpenConflict));
  }

  private openDetail(): void {
    this.isDetailOpen = this.focused !== undefined && this.focused.kind !== "heading";
    this.detail.top = 0;
  }

  private pressInDetail(key: Key): undefined {
    const { detail, wrapped } = this;
    const count =
      wrapped && wrapped.item === this.focused
        ? wrapped.rows.length - detail.size + 1
        : Number.MAX_SAFE_INTEGER;
    if (key.name === "y" || key.name === "n") this.message = "Go back with ← first.";
    detail.top = detail.target(key, detail.top, count) ?? detail.top;
    if (key.name === "left" || key.name === "escape" || key.name === "q" || isEnter(key))
      this.isDetailOpen = false;
  }

  private apply(): Verdict | undefined {
    const open = this.review.plan.changes.filter(({ action }) => action === "conflict").length;
    if (open === 0) return { kind: "apply" };
    this.cursor = Math.max(0, this.firstConflict());
    this.message = `Settle ${counted(open, "conflict")} first.`;
    return undefined;
  }

  private settle(resolution: Resolution): Verdict | undefined {
    const { focused, focusedConflict } = this;
    if (!focusedConflict) return undefined;
    if (resolution === "markers" && !focusedConflict.change.canMerge) {
      this.message = "No markers can be written here.";
      return undefined;
    }
    if (focused?.kind === "change" && focused.entries.some(isLeftOut)) {
      this.message = "It is left out. Space brings it back.";
      return undefined;
    }
    return { kind: "settle", address: focusedConflict.change.address, resolution };
  }

  private toggle(): Verdict | undefined {
    const entries = this.focused ? this.builder.toggledBy(this.focused) : [];
    if (entries.length === 0) {
      this.message = "There is no change here to leave out.";
      return undefined;
    }
    const leaves = !entries.every(isLeftOut);
    const addresses = entries.flatMap(({ now }) => {
      if (leaves) return now.leftOut === undefined ? now.address : [];
      return now.leftOut ?? [];
    });
    // The row shows the choice at once, since a large plan takes a moment to make again.
    for (const entry of entries)
      entry.now = { ...entry.now, leftOut: leaves ? entry.now.address : undefined };
    this.isDetailOpen = false;
    return { kind: "leave out", addresses: [...new Set(addresses)], isLeftOut: leaves };
  }
}
