import { spawn } from 'node:child_process';
import { createServer, type Server } from 'node:http';
import { InputError } from '../../core/errors.js';

const LOOPBACK = '127.0.0.1';

const HEADERS = {
  'content-type': 'text/html; charset=utf-8',
  'cache-control': 'no-store',
  'x-content-type-options': 'nosniff',
  // These two let the page compute on several threads.
  'cross-origin-opener-policy': 'same-origin',
  'cross-origin-embedder-policy': 'require-corp',
  'x-frame-options': 'DENY',
};

/** Serves one page at / on loopback, and nothing else. Port 0 takes a free one. */
export async function servePage(page: string, port: number): Promise<{ server: Server; address: string }> {
  const body = Buffer.from(page);
  const server = createServer(({ method, url, headers }, response) => {
    // Another site could make its own name lead here, and would then be allowed to read the page.
    if (!/^(?:127\.0\.0\.1|localhost)(?::\d+)?$/.test(headers.host ?? '')) response.writeHead(403).end();
    else if (url !== '/') response.writeHead(404).end();
    else if (method !== 'GET' && method !== 'HEAD') response.writeHead(405, { allow: 'GET, HEAD' }).end();
    else response.writeHead(200, { ...HEADERS, 'content-length': body.length }).end(body);
  });
  await new Promise<void>((listening, failed) => {
    server.once('error', ({ code }: NodeJS.ErrnoException) => {
      failed(
        new InputError(
          `cannot listen on port ${port}: ${code === 'EADDRINUSE' ? 'it is in use' : code}; choose another --port`,
        ),
      );
    });
    server.listen(port, LOOPBACK, listening);
  });
  const bound = server.address();
  return { server, address: `http://${LOOPBACK}:${typeof bound === 'object' ? bound?.port : port}/` };
}

const OPENERS: Readonly<Partial<Record<NodeJS.Platform, string>>> = { darwin: 'open', win32: 'explorer' };

/** Asks the desktop to show an address. Where there is none, the printed address has to do. */
export function openInBrowser(address: string): void {
  const opener = spawn(OPENERS[process.platform] ?? 'xdg-open', [address], { stdio: 'ignore', detached: true });
  opener.on('error', () => {}).unref();
}
