export type Rgb = readonly [number, number, number];

export const NEGATIVE: Rgb = [205, 28, 36];
export const POSITIVE: Rgb = [28, 66, 212];
const UNKNOWN = 140;

/** Writes the red, green and blue of a potential: white at 0, and full at ±`range`. */
export function writeColor(value: number, range: number, out: Uint8Array | Uint8ClampedArray, at: number): void {
  const share = Math.min(1, Math.abs(value) / range);
  const full = value < 0 ? NEGATIVE : POSITIVE;
  for (let n = 0; n < 3; n++) out[at + n] = Number.isNaN(value) ? UNKNOWN : 255 + share * (full[n] - 255);
}

export const cssOf = (color: Rgb): string => `rgb(${color.join(',')})`;

export function drawLegend(canvas: HTMLCanvasElement, range: number, caption: string): void {
  const context = canvas.getContext('2d');
  if (!context) return;
  const [left, width] = [60, canvas.width - 120];
  context.reset();
  context.fillStyle = 'rgba(255,255,255,0.85)';
  context.fillRect(0, 0, canvas.width, canvas.height);
  const gradient = context.createLinearGradient(left, 0, left + width, 0);
  for (const [stop, color] of [cssOf(NEGATIVE), 'white', cssOf(POSITIVE)].entries())
    gradient.addColorStop(stop / 2, color);
  context.fillStyle = gradient;
  context.fillRect(left, 56, width, 34);
  context.strokeRect(left, 56, width, 34);
  Object.assign(context, { fillStyle: '#1d2530', font: '26px system-ui, sans-serif', textAlign: 'center' });
  context.fillText(caption, canvas.width / 2, 38);
  for (const share of [-1, -0.5, 0, 0.5, 1])
    context.fillText(
      `${Number((share * range).toPrecision(3))}`.replace('-', '−'),
      left + (width * (share + 1)) / 2,
      124,
    );
}
