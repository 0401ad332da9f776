// AssemblyScript: hands the parts of a job to threads, in well under a microsecond. Thread 0 posts a job and takes
// parts too, so it never waits for a helper to come. The first 256 bytes of memory are the crew's.

import { stripes, thread } from './state';

// The jobs.
export const LAY_CELLS = 0;
export const MEASURE = 1;
export const AIM_SQUARED = 2;
export const AIM_LOGISTIC = 3;
export const BEGIN = 4;
export const DIVIDE = 5;
export const FILL = 6;
export const ADD_LEAVES = 7;
export const GROW_DRAWN = 8;

/** The fit's number times 65,536, plus the parts that are left. A helper sent for another fit can take none. */
const TICKET = 0;
const DONE = 64;
const FAILED = 68;
const JOB = 128;
const PARTS = 132;
const SUBJECT = 136;
const AMOUNT = 144;

/** About 0.1 ms: the usual time between two jobs, and about what it takes to wake a thread. */
const SPINS = 150_000;
/** A helper that has had no work for so many nanoseconds leaves. */
const PATIENCE: i64 = 100_000_000;
/** Fewer rows are not worth a part of their own. */
const PART_ROWS = 2048;
const MOST_PARTS = 64;

let fit: u32 = 0;

/** Starts a fit, or with 0 ends it and sends its helpers away. */
export function openCrew(id: u32): void {
  fit = id;
  atomic.store<u32>(FAILED, 0);
  atomic.store<u32>(TICKET, id << 16);
  atomic.notify(TICKET, -1);
}

export function joinCrew(id: u32): void {
  fit = id;
}

export function job(): u32 {
  return load<u32>(JOB);
}

export function subject(): u32 {
  return load<u32>(SUBJECT);
}

export function amount(): f64 {
  return load<f64>(AMOUNT);
}

/** How many runs of stripes to cut work on so many rows into. */
export function partsFor(rows: u32): u32 {
  return min<u32>(min<u32>(stripes, MOST_PARTS), 1 + rows / PART_ROWS);
}

/** A part's stripes end where those of the next start. */
export function firstStripe(part: u32): u32 {
  return (part * stripes) / load<u32>(PARTS);
}

/** Returns this thread's first part, or -1 once all are done. */
export function post(job: u32, parts: u32, subject: u32, amount: f64): i32 {
  store<u32>(JOB, job);
  store<u32>(PARTS, parts);
  store<u32>(SUBJECT, subject);
  store<f64>(AMOUNT, amount);
  atomic.store<u32>(DONE, 0);
  atomic.store<u32>(TICKET, (fit << 16) | parts);
  if (parts > 1) atomic.notify(TICKET, -1);
  return take();
}

/** Ends a part, and takes another as `post` does. */
export function next(): i32 {
  const parts = load<u32>(PARTS);
  if (atomic.add<u32>(DONE, 1) + 1 === parts && thread > 0) atomic.notify(DONE, 1);
  return take();
}

/** Ends a helper's part that trapped. Thread 0 then traps too. */
export function abandon(): void {
  atomic.store<u32>(FAILED, 1);
  atomic.add<u32>(DONE, 1);
  atomic.notify(DONE, 1);
}

/** A helper gets -1 when it should leave. */
export function take(): i32 {
  let ticket = atomic.load<u32>(TICKET);
  for (; ticket >> 16 === fit; ticket = atomic.load<u32>(TICKET)) {
    const left = ticket & 0xffff;
    if (left > 0) {
      if (atomic.cmpxchg<u32>(TICKET, ticket, ticket - 1) === ticket) return load<u32>(PARTS) - left;
    } else if (thread === 0 || !awaitChange(TICKET, ticket)) break;
  }
  if (thread > 0) return -1;
  for (let done = atomic.load<u32>(DONE); done < load<u32>(PARTS); done = atomic.load<u32>(DONE))
    awaitChange(DONE, done);
  if (atomic.load<u32>(FAILED)) unreachable();
  return -1;
}

function awaitChange(at: usize, value: u32): bool {
  for (let spin = 0; spin < SPINS; spin++) if (atomic.load<u32>(at) !== value) return true;
  return atomic.wait<i32>(at, value, PATIENCE) !== AtomicWaitResult.TIMED_OUT;
}
