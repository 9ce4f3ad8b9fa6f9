/** Adds up where a run's time goes, by stage. */
export class Profile {
  readonly stages = new Map<string, number>();
  private stage = "start-up";
  private since = 0;

  enter(stage: string): void {
    const now = process.uptime() * 1000;
    this.stages.set(this.stage, (this.stages.get(this.stage) ?? 0) + now - this.since);
    this.stage = stage;
    this.since = now;
  }
}
