import { SNSClient } from '@aws-sdk/client-sns';
import { clientConfig, s3Client } from '../clients.ts';
import { finish } from '../finish.ts';
import type { RunEvent } from '../run.ts';

const s3 = s3Client();
const sns = new SNSClient(clientConfig);

export const handler = (event: RunEvent) => finish(s3, sns, event);
