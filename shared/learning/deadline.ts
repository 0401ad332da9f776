/** When a fit must stop and keep what it has. Without a time, it never must. */
export class Deadline {
  /** Whether any work was left undone because of it, or of a part of it. */
  cutShort = false;
  readonly #at: number;
  readonly #now: () => number;
  readonly #whole: Deadline | undefined;

  constructor(at = Infinity, now = () => performance.now(), whole?: Deadline) {
    this.#at = at;
    this.#now = now;
    this.#whole = whole;
  }

  /** Ask only when there is more to do, and stop if it has. */
  hasPassed(): boolean {
    if (this.#now() < this.#at) return false;
    for (let deadline: Deadline | undefined = this; deadline; deadline = deadline.#whole) deadline.cutShort = true;
    return true;
  }

  /** For work that has only until `at`. To be stopped then is as planned, and does not cut this one short. */
  until(at: number): Deadline {
    return at < this.#at ? new Deadline(at, this.#now) : this;
  }

  /** For work that must leave this many milliseconds to what follows it, but gets at least `least` itself. */
  leaving(milliseconds: number, least: number): Deadline {
    return new Deadline(Math.max(this.#at - milliseconds, this.#now() + least), this.#now, this);
  }

  /** For the next of `jobs` that remain. It may take half the time that is left, so that no job starves the others. */
  forNextOf(jobs: number): Deadline {
    return new Deadline(jobs > 1 ? (this.#now() + this.#at) / 2 : this.#at, this.#now, this);
  }
}
