// The form that takes files and settings, and runs them in a worker.
import { solventOptions } from '../molecule/solvent.js';
import type { Scene } from '../workflows/view/scene.js';
import { element, showText } from './dom.js';
import type { Reply, Request } from './messages.js';

const NUMBERS = ['salt', 'soluteDielectric', 'solventDielectric', 'spacing'];

const isMap = ({ name }: File) => /\.dx(?:\.gz)?$/i.test(name);

/** Text that is no number passes through, so that the option's own check words the error. */
function settingOf({ name, type, value, checked }: HTMLInputElement): unknown {
  const text = value.trim();
  if (type === 'checkbox') return checked;
  if (text === '') return undefined;
  if (NUMBERS.includes(name)) return Number.isNaN(Number(text)) ? text : Number(text);
  return name === 'drop' ? [text] : text;
}

export class JobForm {
  private readonly form = element('job', HTMLFormElement);
  private readonly progress = element('progress', HTMLProgressElement);
  private readonly source = URL.createObjectURL(
    new Blob([element('worker', HTMLScriptElement).text], { type: 'text/javascript' }),
  );
  private worker = this.startWorker();
  private files: readonly File[] = [];
  private isRunning = false;

  /** `show` gets nothing when a job begins, so that no earlier result passes for the new one. */
  constructor(private readonly show: (scene: Scene | undefined) => void) {
    const defaults: Readonly<Record<string, { default: unknown } | undefined>> = solventOptions;
    for (const input of this.inputs) if (defaults[input.name]) input.value = String(defaults[input.name]?.default);
    const chooser = element('files', HTMLInputElement);
    chooser.onchange = () => {
      this.take([...(chooser.files ?? [])]);
      chooser.value = '';
    };
    document.ondragover = (event) => event.preventDefault();
    document.ondrop = (event) => {
      event.preventDefault();
      this.take([...(event.dataTransfer?.files ?? [])]);
    };
    this.form.onsubmit = (event) => {
      event.preventDefault();
      this.run();
    };
    element('cancel', HTMLButtonElement).onclick = () => this.stop();
  }

  private get inputs(): HTMLInputElement[] {
    return [...this.form.querySelectorAll<HTMLInputElement>('input[name]')];
  }

  private startWorker(): Worker {
    const worker = new Worker(this.source);
    worker.onmessage = ({ data }: MessageEvent<Reply>) => this.receive(data);
    worker.onerror = ({ message }) =>
      this.receive({ error: message || 'the calculation stopped; it may need more memory' });
    return worker;
  }

  /** A map that comes alone joins the structure that is there. */
  private take(files: readonly File[]): void {
    if (files.length === 0) return;
    this.files = [...(files.every(isMap) ? this.files.filter((file) => !isMap(file)) : []), ...files];
    showText('file-names', this.files.map(({ name }) => name).join(', '));
    this.run();
  }

  private run(): void {
    if (this.files.length === 0) return;
    if (this.isRunning) this.stop();
    this.show(undefined);
    showText('error', '');
    this.progress.value = 0;
    this.setRunning(true, 'read');
    // A map is shown as it is, so the solver's settings do not apply.
    const applies = ({ name }: HTMLInputElement) =>
      !this.files.some(isMap) || ![...NUMBERS, 'nonlinear', 'forces'].includes(name);
    const options = Object.fromEntries(this.inputs.filter(applies).map((input) => [input.name, settingOf(input)]));
    this.worker.postMessage({ files: this.files, options } satisfies Request);
  }

  /** Ending the worker stops it within any step, and frees its memory. */
  private stop(): void {
    this.worker.onmessage = null;
    this.worker.terminate();
    this.worker = this.startWorker();
    this.setRunning(false, 'Cancelled.');
  }

  private receive(reply: Reply): void {
    if ('progress' in reply) {
      this.progress.value = reply.progress.fraction;
      showText('status', reply.progress.phase === 'done' ? 'map' : reply.progress.phase);
    } else if ('summary' in reply) showText('summary', reply.summary);
    else if ('error' in reply) {
      showText('error', `error: ${reply.error}`);
      this.setRunning(false, 'Failed.');
    } else {
      this.show(reply.scene);
      this.setRunning(false, 'Done.');
    }
  }

  private setRunning(isRunning: boolean, status: string): void {
    this.isRunning = isRunning;
    this.progress.hidden = !isRunning;
    element('cancel', HTMLButtonElement).disabled = !isRunning;
    element('compute', HTMLButtonElement).disabled = isRunning;
    showText('status', status);
  }
}
