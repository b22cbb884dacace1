// A Slurm of one node on loopback, with ports, a key and state of its own.
import { execFileSync, spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { existsSync, mkdirSync, mkdtempSync, openSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { tmpdir, userInfo } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

async function freePorts(count: number): Promise<number[]> {
  const servers = Array.from({ length: count }, () => createServer().listen(0, '127.0.0.1'));
  await Promise.all(servers.map((server) => once(server, 'listening')));
  const ports = servers.map((server) => (server.address() as AddressInfo).port);
  await Promise.all(servers.map((server) => once(server.close(), 'close')));
  return ports;
}

const configuration = (folder: string, [controllerPort, nodePort]: number[]) => `ClusterName=test
SlurmctldHost=localhost(127.0.0.1)
SlurmctldPort=${controllerPort}
SlurmdPort=${nodePort}
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
AuthInfo=socket=${folder}/munge.sock
SlurmUser=${userInfo().username}
SlurmdUser=${userInfo().username}
StateSaveLocation=${folder}/state
SlurmdSpoolDir=${folder}/spool
SlurmctldPidFile=${folder}/controller.pid
SlurmdPidFile=${folder}/node.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
NodeName=localhost NodeAddr=127.0.0.1 CPUs=2
PartitionName=main Nodes=localhost Default=YES State=UP
`;

export async function startCluster() {
  const folder = mkdtempSync(join(tmpdir(), 'kirkwood-slurm-'));
  const inFolder = (name: string) => join(folder, name);
  // The variables of a surrounding cluster must not lead any command there.
  const inherited = Object.entries(process.env).filter(([name]) => !/^(SLURM|SBATCH|SQUEUE|SCANCEL)_/.test(name));
  const env = {
    ...Object.fromEntries(inherited),
    PATH: `${process.env.PATH}:/usr/sbin`,
    SLURM_CONF: inFolder('slurm.conf'),
  };
  for (const name of ['state', 'spool']) mkdirSync(inFolder(name));
  writeFileSync(inFolder('key'), randomBytes(1024), { mode: 0o600 });
  writeFileSync(env.SLURM_CONF, configuration(folder, await freePorts(2)));

  const log = openSync(inFolder('log'), 'a');
  const stoppers: (() => Promise<unknown>)[] = [];
  const ask = (command: string, ...args: string[]) => execFileSync(command, args, { env, encoding: 'utf8' }).trim();

  async function start(command: string, ...args: string[]) {
    const daemon = spawn(command, args, { env, stdio: ['ignore', log, log] });
    await once(daemon, 'spawn');
    const closed = once(daemon, 'close');
    stoppers.unshift(async () => {
      daemon.kill();
      const timer = setTimeout(() => daemon.kill('SIGKILL'), 3000);
      await closed;
      clearTimeout(timer);
    });
  }

  async function until(what: string, isSo: () => boolean) {
    for (const deadline = Date.now() + 20_000; !isSo(); await sleep(100)) {
      if (Date.now() > deadline) throw new Error(`Slurm never had ${what}:\n${readFileSync(inFolder('log'), 'utf8')}`);
    }
  }

  async function emptyQueue() {
    ask('scancel', '--partition=main');
    await until('an empty queue', () => ask('squeue', '--noheader') === '');
  }

  async function stop() {
    for (const stopDaemon of stoppers) await stopDaemon();
    rmSync(folder, { recursive: true, force: true });
  }

  try {
    const files = { socket: 'munge.sock', 'key-file': 'key', 'pid-file': 'munge.pid', 'seed-file': 'seed' };
    await start(
      'munged',
      '--foreground',
      '--force',
      ...Object.entries(files).map(([flag, name]) => `--${flag}=${inFolder(name)}`),
    );
    await until('authentication', () => existsSync(inFolder('munge.sock')));
    await start('slurmctld', '-D');
    await start('slurmd', '-D', '-N', 'localhost');
    await until('an idle node', () => ask('sinfo', '--noheader', '--format=%t') === 'idle');
  } catch (error) {
    await stop();
    throw error;
  }
  return { env, ask, until, emptyQueue, stop };
}
