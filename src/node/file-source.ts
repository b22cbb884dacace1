import {
  closeSync,
  createReadStream,
  fstatSync,
  mkdtempSync,
  openSync,
  readSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createGunzip } from 'node:zlib';
import { InputError } from '../../core/errors.js';
import { checkExpansion, isGzip } from '../formats/gzip.js';
import type { ByteSource } from '../formats/trajectory/trajectory.js';
import { explaining } from './files.js';

export type FileSource = ByteSource & { close(): void };

const CHUNK_BYTES = 2 ** 18;

function descriptorSource(name: string, descriptor: number): FileSource {
  const { size } = fstatSync(descriptor);
  let isOpen = true;
  return {
    name,
    size,
    async read(offset, length) {
      if (!isOpen) throw new InputError('cannot read the file: it has been closed', { file: name });
      const bytes = Buffer.allocUnsafeSlow(Math.max(0, Math.min(length, size - offset)));
      let filled = 0;
      while (filled < bytes.length) {
        const part = bytes.subarray(filled, filled + 2 ** 30);
        const count = explaining('read the file', name, () =>
          readSync(descriptor, part, 0, part.length, offset + filled),
        );
        if (count === 0) break;
        filled += count;
      }
      return new Uint8Array(bytes.buffer, 0, filled);
    },
    close() {
      if (isOpen) closeSync(descriptor);
      isOpen = false;
    },
  };
}

/** A file that has no name any more, so that even a killed process leaves nothing behind. */
function openScratchFile(): number {
  const folder = mkdtempSync(join(tmpdir(), 'kirkwood-'));
  try {
    return openSync(join(folder, 'unpacked'), 'w+');
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** Passes the unpacked bytes to `write`, and tells whether the data were complete. */
function unpack(file: string, write: (chunk: Uint8Array) => void): Promise<boolean> {
  const input = createReadStream(file, { highWaterMark: CHUNK_BYTES });
  const inflater = createGunzip({ chunkSize: CHUNK_BYTES });
  let size = 0;
  return new Promise<boolean>((resolve, reject) => {
    input.on('error', (error) => reject(new InputError(`cannot read the file: ${error.message}`, { file })));
    inflater.on('data', (chunk: Uint8Array) => {
      try {
        size += chunk.length;
        checkExpansion(size, input.bytesRead, file);
        write(chunk);
      } catch (error) {
        inflater.destroy();
        reject(error);
      }
    });
    inflater.on('end', () => resolve(true));
    inflater.on('error', (error: NodeJS.ErrnoException) => {
      if (error.code === 'Z_BUF_ERROR') resolve(false);
      else reject(new InputError(`the gzip data are damaged (${error.message})`, { file }));
    });
    input.pipe(inflater);
  }).finally(() => input.destroy());
}

async function openUnpacked(path: string): Promise<FileSource> {
  const action = `unpack the file into ${tmpdir()} (TMPDIR sets the folder)`;
  const scratch = explaining(action, path, openScratchFile);
  try {
    const isComplete = await unpack(path, (chunk) => explaining(action, path, () => writeFileSync(scratch, chunk)));
    const truncation = isComplete ? undefined : 'the file is truncated: its gzip data stop early';
    return { ...descriptorSource(path, scratch), truncation };
  } catch (error) {
    closeSync(scratch);
    throw error;
  }
}

/** Opens a file for reading in any order. A gzip file is unpacked to a temporary file, not into memory. */
export async function openFileSource(path: string): Promise<FileSource> {
  const stats = path === '-' ? undefined : explaining('read the file', path, () => statSync(path));
  if (!stats?.isFile()) {
    const cause = stats?.isDirectory()
      ? 'it is a folder'
      : 'frames are read in any order, so it cannot be a pipe or device';
    throw new InputError(`cannot read the file: ${cause}`, { file: path });
  }
  const source = explaining('read the file', path, () => descriptorSource(path, openSync(path, 'r')));
  if (!isGzip(await source.read(0, 2))) return source;
  source.close();
  return openUnpacked(path);
}
