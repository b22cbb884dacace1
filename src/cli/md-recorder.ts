import { writePdb } from '../formats/write-pdb.js';
import { cellOfBox } from '../molecule/periodic-box.js';
import type { RunFiles, RunPaths } from '../node/run-files.js';
import type { MdRequest, MdStart } from '../workflows/md.js';
import type { SystemInput } from '../workflows/system.js';
import { warn } from './batch.js';
import { coordinateWriter, structureFormatOf } from './coordinates.js';

function startWarnings({ settings: { time, frameInterval }, warnings }: MdStart): string[] {
  const isShort = time > 0 && time < frameInterval;
  return [
    ...warnings,
    ...(isShort ? [`the run ends before its second frame; --frame-interval is ${frameInterval} ps`] : []),
  ];
}

/** Sends what a run delivers to its files. */
export class Recorder {
  private start: MdStart | undefined;
  private isOpen = false;
  private readonly writeTopology;
  readonly writeFinal;

  constructor(
    readonly files: RunFiles,
    private readonly paths: RunPaths,
    input: SystemInput,
  ) {
    this.writeTopology = coordinateWriter(paths.topology, input);
    this.writeFinal = coordinateWriter(paths.final, input);
  }

  get warningCount(): number {
    return this.start?.warnings.length ?? 0;
  }

  /** How to go on after a stop, worded to follow its cause. Empty until the run has touched its files. */
  get resumeAdvice(): string {
    const { saved } = this.files;
    if (!this.isOpen || !saved) return '';
    return `; ${this.paths.checkpoint} holds step ${saved.tally.step}, and --resume goes on`;
  }

  /** `beforeWriting` is called once the run is set up, and before any file is touched. */
  listeners(beforeWriting: () => void): MdRequest {
    const { files } = this;
    return {
      onStart: (start) => {
        beforeWriting();
        return this.begin(start);
      },
      onFrame: (frame) => files.addFrame(frame),
      onLog: (row) => files.addRow(row),
      onCheckpoint: async (checkpoint) => {
        files.save(checkpoint);
        await this.open();
      },
    };
  }

  async keepLastGoodState(): Promise<string> {
    const { start, paths } = this;
    const { saved } = this.files;
    const { positions, box } = saved?.arrays ?? {};
    if (start && positions) await this.writeFinal({ ...start.molecule, positions, cell: box && cellOfBox(box) });
    return `${paths.checkpoint} and ${paths.final} hold the step before`;
  }

  private async begin(start: MdStart): Promise<void> {
    const { trajectory, topology, final } = this.paths;
    // A molecule that does not fit the columns of a PDB file is refused before any file is touched.
    if ([trajectory, topology, final].some((path) => structureFormatOf(path) === 'pdb')) writePdb(start.molecule);
    // The warnings take the place of the progress bar, which is drawn again below them.
    if (process.stderr.isTTY) process.stderr.write('\r\x1b[K');
    warn({ warnings: startWarnings(start) });
    this.start = start;
    if (this.files.saved) await this.open();
  }

  private async open(): Promise<void> {
    if (this.isOpen || !this.start) return;
    this.isOpen = true;
    this.files.open(this.start);
    await this.writeTopology(this.start.molecule);
  }
}
