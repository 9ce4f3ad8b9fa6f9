import pLimit, { type LimitFunction } from "p-limit";
import { type Context, RecipeError } from "../../provider.js";

/** What a provider makes of a failed request. */
export type Verdict = { waitMilliseconds: number } | { error: Error };

export interface ServiceOptions {
  name: string;
  concurrency: number;
  /** At most `count` requests in any `milliseconds`: of all requests, or of writes only. */
  pace?: { count: number; milliseconds: number; writesOnly: boolean } | undefined;
  /** `earlierWaits` counts the rate limits that this request has already waited out. */
  judge(error: unknown, earlierWaits: number): Verdict;
}

/** A `create` that failed may still have worked, so it is not retried here. The engine reads the object first. */
export type Effect = "read" | "write" | "create";

export const REQUEST_TIMEOUT_MILLISECONDS = 30_000;

const ATTEMPTS = 3;
const RATE_LIMIT_WAITS = 5;
const LONGEST_WAIT_MILLISECONDS = 15 * 60_000;
const BACKOFF_MILLISECONDS = 300;

/** Our own rules for a service: how many requests at once, how fast, and which failures to wait out or retry. */
export class Service {
  private readonly limit: LimitFunction;
  private readonly sendTimes: number[] = [];
  private pause: Promise<void> | undefined;

  constructor(
    private readonly context: Context,
    private readonly options: ServiceOptions,
  ) {
    this.limit = pLimit(options.concurrency);
  }

  send<Value>(effect: Effect, request: () => Promise<Value>): Promise<Value> {
    return this.limit(async () => {
      let attempt = 1;
      let waits = 0;
      for (;;) {
        await this.pause;
        await this.keepPace(effect);
        this.context.signal.throwIfAborted();
        try {
          return await request();
        } catch (failure) {
          this.context.signal.throwIfAborted();
          const verdict = this.options.judge(failure, waits);
          if ("waitMilliseconds" in verdict) {
            waits++;
            this.waitOut(verdict.waitMilliseconds, waits);
            continue;
          }
          const canRetry = isTransient(verdict.error) && effect !== "create" && attempt < ATTEMPTS;
          if (!canRetry) throw verdict.error;
          await sleep(BACKOFF_MILLISECONDS * 2 ** attempt);
          attempt++;
        }
      }
    });
  }

  private waitOut(milliseconds: number, waits: number): void {
    const { name } = this.options;
    if (waits > RATE_LIMIT_WAITS || milliseconds > LONGEST_WAIT_MILLISECONDS) {
      throw new RecipeError(`${name}'s rate limit has been reached.`, {
        hint: `Run again in ${Math.ceil(milliseconds / 60_000)} min.`,
      });
    }
    this.pause ??= this.context.wait(milliseconds, `${name}'s rate limit has been reached.`).finally(() => {
      this.pause = undefined;
    });
  }

  private async keepPace(effect: Effect): Promise<void> {
    const { pace, name } = this.options;
    if (!pace || (pace.writesOnly && effect === "read")) return;
    const slot = Math.max(
      Date.now(),
      this.sendTimes.length < pace.count ? 0 : (this.sendTimes.shift() ?? 0) + pace.milliseconds,
    );
    this.sendTimes.push(slot);
    const delay = slot - Date.now();
    if (delay > 2000) await this.context.wait(delay, `${name} allows only so many requests a minute.`);
    else if (delay > 0) await sleep(delay);
  }
}

function sleep(milliseconds: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}

function isTransient(error: Error): boolean {
  return error instanceof RecipeError && error.details.transient === true;
}

/** A token that was pasted with a quote or a line break would otherwise fail as if the network had. */
export function checkedToken(name: string, token: string): string {
  if (/^[!#-&(-~]+$/.test(token.trim())) return token.trim();
  throw new RecipeError(`The ${name} token holds a space, a quote or another character that no token has.`, {
    hint: "Copy it again, with nothing around it.",
  });
}

export function unreachable(name: string, url: URL, cause: string, variable: string): RecipeError {
  return new RecipeError(`Cannot reach ${name} at ${url.origin}: ${cause}.`, {
    hint: `Check your network connection, and ${variable} if you have set it.`,
    transient: true,
  });
}

export function serverFailure(name: string, status: number): RecipeError {
  return new RecipeError(`${name} answered ${status}, a failure on its side.`, {
    hint: "Run again in a while. The run carries on from here.",
    transient: true,
  });
}
