import { platform, setPlatform, WORKER_LOOP } from '../../kernels/platform.js';
import { Workspace } from '../../kernels/workspace.js';
import { checkInputSize } from '../formats/limits.js';
import { composeScene } from '../workflows/view/compose.js';
import type { Reply, Request } from './messages.js';

const reply = (message: Reply, transfer: Transferable[] = []) => self.postMessage(message, { transfer });

// Threads can share memory only where the server has isolated the page.
if (self.crossOriginIsolated) {
  const source = URL.createObjectURL(
    new Blob([`onmessage = ({ data: setup }) => {${WORKER_LOOP}};`], { type: 'text/javascript' }),
  );
  setPlatform({
    ...platform(),
    cores: navigator.hardwareConcurrency,
    startWorker: (setup) => new Worker(source).postMessage(setup),
  });
}

// The kernels compile while the user looks for a file. A failure shows again in the first job.
Workspace.use(undefined, () => {}).catch(() => {});

async function contentOf(file: File) {
  checkInputSize(file.size, file.name);
  return { name: file.name, content: new Uint8Array(await file.arrayBuffer()) };
}

self.onmessage = async ({ data: { files, options } }: MessageEvent<Request>) => {
  try {
    const scene = await composeScene(await Promise.all(files.map(contentOf)), {
      ...options,
      onProgress: (progress) => reply({ progress }),
      onSummary: (summary) => reply({ summary }),
    });
    reply({ scene }, [scene.map.values.buffer]);
  } catch (error) {
    reply({ error: error instanceof Error ? error.message : String(error) });
  }
};
