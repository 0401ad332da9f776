const objectOf = ({ Bucket, Key }) => `${Bucket}/${Key}`;
const isPlain = ({ command, input }) =>
  command === 'PutObject' ? !input.IfMatch && !input.IfNoneMatch : /^(Get|Head)Object$/.test(command);

/**
 * What undisturbed invocations read and wrote. A stage is a function of its event and of what it reads, so when both
 * are byte for byte the same again, its writes can be repeated without its work. Anything that a fault has changed
 * makes the real stage run. This is what makes a thousand whole runs affordable.
 */
export class Replays {
  #recorded = new Map();

  record(key, { calls, result }) {
    if (calls.every(isPlain)) this.#recorded.set(key, [...(this.#recorded.get(key) ?? []), { calls, result }]);
  }

  /** Repeats the writes of an invocation that read what `s3` now holds, and gives that invocation. */
  replay(key, s3, write) {
    const found = this.#recorded.get(key)?.find(({ calls }) => readsTheSame(calls, s3));
    for (const { command, input } of found?.calls ?? []) if (command === 'PutObject') write(input);
    return found;
  }
}

function readsTheSame(calls, s3) {
  const written = new Set();
  return calls.every(({ command, input, etag }) => {
    if (command === 'PutObject') written.add(objectOf(input));
    return written.has(objectOf(input)) || s3.find(input.Bucket, input.Key, input.VersionId)?.ETag === etag;
  });
}
