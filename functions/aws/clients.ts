import { S3Client, type S3ClientConfig } from '@aws-sdk/client-s3';

/** The SDK waits for ever by default, so a dead connection would use up a function's whole time or hang a command. */
export const clientConfig = {
  maxAttempts: 4,
  requestHandler: { connectionTimeout: 10_000, socketTimeout: 60_000 },
};

export function s3Client(config: S3ClientConfig = {}): S3Client {
  // An emulator has no DNS name for each bucket.
  const forcePathStyle = Boolean(process.env.AWS_ENDPOINT_URL_S3 ?? process.env.AWS_ENDPOINT_URL);
  return new S3Client({ ...clientConfig, forcePathStyle, ...config });
}
