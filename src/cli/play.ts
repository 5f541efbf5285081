import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import type { AddressInfo } from 'node:net';
import { extname } from 'node:path';
import type { Command } from 'commander';
import { invalid } from '../core/checks';
import { usageError } from './usage';

const HOST = '127.0.0.1';
const TYPES: Readonly<Record<string, string>> = {
  '.html': 'text/html; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.svg': 'image/svg+xml',
};

async function run({ port }: { readonly port: string }): Promise<void> {
  if (!/^\d+$/.test(port) || Number(port) > 65_535)
    throw invalid('--port', 'a whole number from 0 to 65535', port);
  const folder = new URL('playground/', import.meta.url);
  // All that is ever served. A request's path is only looked up here, and never reaches the file system.
  const files = new Map(
    readdirSync(folder)
      .filter((name) => extname(name) in TYPES)
      .map((name) => [`/${name}`, { type: TYPES[extname(name)], body: readFileSync(new URL(name, folder)) }]),
  );
  // Loaded here, since it would slow the start of every other command.
  const { createServer } = await import('node:http');
  const server = createServer(({ method, url = '' }, response) => {
    const file = files.get(url.replace(/\?.*/s, '').replace(/^\/$/, '/index.html'));
    if (method !== 'GET' && method !== 'HEAD') response.writeHead(405, { Allow: 'GET, HEAD' }).end();
    else if (file === undefined) response.writeHead(404, { 'Content-Type': 'text/plain' }).end('Not found\n');
    else
      response
        .writeHead(200, {
          'Content-Type': file.type,
          'Cache-Control': 'no-cache',
          'X-Content-Type-Options': 'nosniff',
        })
        .end(file.body);
  });
  try {
    await once(server.listen(Number(port), HOST), 'listening');
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    throw usageError(
      `Port ${port} ${code === 'EADDRINUSE' ? 'is taken' : `cannot be used (${message})`}. Choose another with --port, or give 0 for any free one.`,
    );
  }
  process.stdout.write(
    `The playground is at http://${HOST}:${(server.address() as AddressInfo).port}/\nPress Ctrl-C to stop.\n`,
  );
}

export function addPlayCommand(program: Command): void {
  program
    .command('play')
    .description('serve the playground to this machine')
    .option('--port <number>', '0 takes any free port', '8642')
    .action(run);
}
