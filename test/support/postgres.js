import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import {
  chownSync,
  existsSync,
  mkdtempSync,
  readdirSync,
  realpathSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';

const debian = '/usr/lib/postgresql';

/** The folder of PostgreSQL's programs: on the PATH, or where Debian keeps them. */
function findPrograms() {
  const versions = existsSync(debian) ? readdirSync(debian).sort((a, b) => b - a) : [];
  const folders = [...process.env.PATH.split(delimiter), ...versions.map((one) => join(debian, one, 'bin'))];
  const found = folders.find((folder) => existsSync(join(folder, 'initdb')));
  if (found) return dirname(realpathSync(join(found, 'initdb')));
  throw new Error(
    'These tests start a PostgreSQL of their own. Install it, as with "apt-get install postgresql".',
  );
}

/** PostgreSQL will not run as root. */
const user = process.getuid?.() === 0 ? { uid: 65534, gid: 65534 } : {};

export function freePort() {
  return new Promise((found) => {
    const server = createServer().listen(0, '127.0.0.1', () => {
      const { port } = server.address();
      server.close(() => found(port));
    });
  });
}

/** Starts a real PostgreSQL of our own, on loopback. */
export async function startPostgres() {
  const [programs, folder, port] = [
    findPrograms(),
    mkdtempSync(join(tmpdir(), 'txset-pg-')),
    await freePort(),
  ];
  const password = 'not-for-logs';
  const options = { ...user, cwd: folder, env: { ...process.env, LC_ALL: 'C' } };
  writeFileSync(join(folder, 'password'), password);
  if (user.uid) chownSync(folder, user.uid, user.gid);
  const setUp = '-D data -U postgres --pwfile password --auth scram-sha-256 --encoding UTF8 --no-sync';
  execFileSync(join(programs, 'initdb'), setUp.split(' '), { ...options, stdio: 'pipe' });

  let server;
  const kill = () => server.kill('SIGQUIT');
  async function start() {
    const settings = [
      `port=${port}`,
      'listen_addresses=127.0.0.1',
      'deadlock_timeout=200ms',
      'unix_socket_directories=',
    ];
    const args = ['-D', 'data', ...settings.flatMap((setting) => ['-c', setting])];
    server = spawn(join(programs, 'postgres'), args, { ...options, stdio: ['ignore', 'ignore', 'pipe'] });
    process.once('exit', kill);
    let log = '';
    await new Promise((ready, fail) => {
      server.once('exit', () => fail(new Error(log)));
      server.stderr.on(
        'data',
        (text) => (log = log.slice(-2000) + text).includes('ready to accept') && ready(),
      );
    });
  }
  /** Stops it as a crash would, with no checkpoint, so that the next start recovers from its log. */
  async function crash() {
    process.removeListener('exit', kill);
    if (kill()) await once(server, 'exit');
  }

  await start();
  let schemas = 0;
  return {
    url: `postgres://postgres:${password}@127.0.0.1:${port}/postgres`,
    password,
    /** The path of one of its programs, such as pg_dump. */
    program: (name) => join(programs, name),
    newSchema: () => `test_${++schemas}`,
    crash,
    start,
    async stop() {
      await crash();
      rmSync(folder, { recursive: true, force: true });
    },
  };
}
