import { SFNClient } from '@aws-sdk/client-sfn';
import { SNSClient } from '@aws-sdk/client-sns';
import { clientConfig, s3Client } from '../clients.ts';
import { recover, type StoppedEvent } from '../recover.ts';

const s3 = s3Client();
const sfn = new SFNClient(clientConfig);
const sns = new SNSClient(clientConfig);

export const handler = (event: StoppedEvent) => recover(s3, sfn, sns, event);
