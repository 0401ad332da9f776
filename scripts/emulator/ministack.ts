import { type Emulator, HOST, type Server, type StartOptions, startServer } from './server.ts';

export type { Emulator };

const MINISTACK: Server = {
  title: 'MiniStack',
  packages: 'ministack',
  module: 'ministack',
  variables: (port) => ({
    BIND_HOST: HOST,
    MINISTACK_HOST: HOST,
    GATEWAY_PORT: String(port),
    IOT_MTLS_ENABLED: '0',
    SFTP_ENABLED: '0',
  }),
};

export function startMiniStack(options: StartOptions): Promise<Emulator> {
  return startServer(MINISTACK, options);
}
