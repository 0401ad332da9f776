import { Readable } from 'node:stream';
import type { S3Client } from '@aws-sdk/client-s3';
import { attemptOf, type RunInfo } from '../../shared/run/status.ts';
import { S3Store } from '../../shared/store/s3-store.ts';
import { getJson, putJson, type Store } from '../../shared/store/store.ts';
import { runPrefix } from './keys.ts';
import { scratchOf } from './run.ts';
import { setting } from './settings.ts';

// The attempts at a run share its folder. A stopped execution's functions work on for up to 15 minutes, and a failed
// one can be redriven, so a retry leaves its number where the earlier attempts look before each write.

const NEWEST = 'newest-attempt.json';

const firstScratch = (s3: S3Client, info: RunInfo) => scratchOf(s3, { ...info, attempt: 1 });

async function requireNewest(s3: S3Client, info: RunInfo): Promise<void> {
  const newest = await getJson<number>(firstScratch(s3, info), NEWEST);
  if (newest === undefined || newest <= attemptOf(info)) return;
  throw Object.assign(new Error(`Attempt ${newest} has taken over this run`), { name: 'Superseded' });
}

/** Shuts earlier attempts out of the run folder. */
export async function claimRun(s3: S3Client, info: RunInfo): Promise<void> {
  if (attemptOf(info) === 1) return;
  await requireNewest(s3, info);
  await putJson(firstScratch(s3, info), NEWEST, info.attempt);
}

/** The run folder, which refuses writes once a later attempt has claimed it. */
export function fencedResults(s3: S3Client, info: RunInfo): Store {
  class Fenced extends S3Store {
    override async put(key: string, body: Parameters<Store['put']>[1]): Promise<void> {
      await requireNewest(s3, info).catch((error) => {
        if (body instanceof Readable) body.destroy();
        throw error;
      });
      return super.put(key, body);
    }
  }
  return new Fenced(s3, setting('STOCKPOT_RESULTS_BUCKET'), runPrefix(info));
}
