import { SFNClient } from '@aws-sdk/client-sfn';
import { clientConfig, s3Client } from '../clients.ts';
import { start, type UploadEvent } from '../start.ts';

const s3 = s3Client();
const sfn = new SFNClient(clientConfig);

export const handler = (event: UploadEvent) => start(s3, sfn, event);
