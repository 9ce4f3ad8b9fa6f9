/** Where a window of `size` items starts, if it is to hold `index` and move as little as it can from `top`. */
export function windowStart(index: number, size: number, count: number, top = 0): number {
  const start = Math.max(Math.min(top, index), index - size + 1);
  return Math.max(0, Math.min(start, count - size));
}

export function hiddenCounts(above: number, below: number): string {
  return [above > 0 && `↑ ${above} more`, below > 0 && `↓ ${below} more`].filter(Boolean).join("   ");
}
