/** Gives at least this many bytes, which may hold anything. */
export type Allocate = (bytes: number) => ArrayBuffer;

export const allocateAfresh: Allocate = (bytes) => new ArrayBuffer(bytes);

/** Shards differ a little in size. */
const SLACK = 1 + 1 / 32;

/** Held weakly, so that a thread which goes on to other work gives them up. */
let idle: WeakRef<ArrayBuffer[]> | undefined;

/**
 * Lends `work` the buffers of the previous call, in the order in which that asked for them. Fresh memory costs a page
 * fault every 4 KB and brings on full garbage collections. Nothing that `work` returns may point into the buffers.
 */
export async function withRecycledMemory<T>(work: (allocate: Allocate) => Promise<T>): Promise<T> {
  const buffers = idle?.deref() ?? [];
  idle = undefined;
  let next = 0;
  const result = await work((bytes) => {
    if ((buffers[next]?.byteLength ?? -1) < bytes) buffers[next] = new ArrayBuffer(Math.ceil(bytes * SLACK));
    return buffers[next++]!;
  });
  buffers.length = next;
  idle = new WeakRef(buffers);
  return result;
}
