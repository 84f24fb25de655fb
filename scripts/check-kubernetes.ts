/**
 * Starts an API server of its own on loopback, and has it admit deploy/kubernetes.yaml under the restricted profile.
 * There is no node, so no pod runs. It needs etcd, kube-apiserver and kubectl on PATH, which conda-forge has in etcd,
 * kubernetes-server and kubernetes-client.
 */
import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { generateKeyPairSync, randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';

const scratch = mkdtempSync(join(tmpdir(), 'kubernetes-'));
const token = randomUUID();

function file(name, text) {
  writeFileSync(join(scratch, name), text);
  return join(scratch, name);
}

async function freePorts(count) {
  const servers = Array.from({ length: count }, () => createServer().listen(0, '127.0.0.1'));
  await Promise.all(servers.map((server) => once(server, 'listening')));
  const ports = servers.map((server) => server.address().port);
  await Promise.all(servers.map((server) => once(server.close(), 'close')));
  return ports;
}

const flags = (options) => Object.entries(options).map(([name, value]) => `--${name}=${value}`);
const [etcdPort, peerPort, apiPort] = await freePorts(3);
const [etcd, peer] = [etcdPort, peerPort].map((port) => `http://127.0.0.1:${port}`);
const { privateKey } = generateKeyPairSync('rsa', { modulusLength: 2048 });
const key = file('key.pem', privateKey.export({ type: 'pkcs1', format: 'pem' }));

// An empty configuration, so that nothing here can reach a cluster of yours.
const connection = flags({
  kubeconfig: file('config', ''),
  'cache-dir': join(scratch, 'cache'),
  server: `https://127.0.0.1:${apiPort}`,
  'certificate-authority': join(scratch, 'apiserver.crt'),
  token,
  namespace: 'restricted',
});
const kubectl = (command, input) =>
  execFileSync('kubectl', [...connection, '--warnings-as-errors', ...command.split(' ')], {
    input: input && JSON.stringify(input),
    encoding: 'utf8',
    stdio: 'pipe',
  });

let log = '';
const servers = Object.entries({
  etcd: {
    'data-dir': join(scratch, 'etcd'),
    'listen-client-urls': etcd,
    'advertise-client-urls': etcd,
    'listen-peer-urls': peer,
    'initial-advertise-peer-urls': peer,
    'initial-cluster': `default=${peer}`,
  },
  'kube-apiserver': {
    'etcd-servers': etcd,
    'bind-address': '127.0.0.1',
    'advertise-address': '127.0.0.1',
    'secure-port': apiPort,
    'endpoint-reconciler-type': 'none',
    'cert-dir': scratch,
    'token-auth-file': file('tokens.csv', `${token},check,1,system:masters\n`),
    'authorization-mode': 'RBAC',
    'service-account-issuer': 'check',
    'service-account-key-file': key,
    'service-account-signing-key-file': key,
    'service-cluster-ip-range': '10.0.0.0/24',
  },
}).map(([program, options]) => {
  const child = spawn(program, flags(options), { stdio: ['ignore', 'ignore', 'pipe'] });
  child.stderr.on('data', (chunk) => (log = (log + chunk).slice(-2000)));
  child.on('error', () => (log += `\n${program} is not on PATH.`));
  return { child, closed: new Promise((resolve) => child.on('close', resolve)) };
});

async function untilReady() {
  for (let tries = 0; tries < 40 && servers.every(({ child }) => child.exitCode === null); tries++) {
    await pause(3000);
    try {
      return kubectl('get --raw /readyz');
    } catch {
      // It is still starting.
    }
  }
  assert.fail(`The API server did not start:\n${log}`);
}

try {
  await untilReady();
  kubectl('create namespace restricted');
  kubectl('label namespace restricted pod-security.kubernetes.io/enforce=restricted');
  kubectl('create serviceaccount default');
  console.log(kubectl('apply --validate=strict -f deploy/kubernetes.yaml').trim());

  // The profile is enforced on pods, and no controller is here to make one.
  const { spec } = JSON.parse(kubectl('get deployment correlation-stress -o json')).spec.template;
  const admit = (podSpec) =>
    kubectl('create --dry-run=server -f -', {
      apiVersion: 'v1',
      kind: 'Pod',
      metadata: { name: 'pod' },
      spec: podSpec,
    });
  admit(spec);
  assert.throws(() => admit({ ...spec, securityContext: {} }), /violates PodSecurity "restricted/);
  const { gitVersion } = JSON.parse(kubectl('get --raw /version'));
  console.log(
    `Kubernetes ${gitVersion} admits its pod under the restricted profile, and refuses it without its security context.`,
  );
} finally {
  for (const { child } of servers) child.kill('SIGKILL');
  await Promise.all(servers.map(({ closed }) => closed));
  rmSync(scratch, { recursive: true });
}
