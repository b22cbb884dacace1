// Entropies in FINAL_RESULTS_MMPBSA.dat. MMPBSA.py prints TΔS, and gmx_MMPBSA −TΔS.
import { ROLES } from '../../model.js';
import type { Mmpbsa, QuasiHarmonicEntropy } from '../../result.js';
import type { Method } from '../../settings.js';
import { capitalized, mainTable, methodsIn } from '../names.js';
import { aligned, fixed, RULE } from '../text.js';

const HARMONIC_WIDTHS = [10, 14, 16, 17, 16];
const FLUCTUATION_WIDTHS = [16, 14, 14, 11, 13, 11];

function quasiHarmonicBlock({ entropy, settings }: Mmpbsa): string[] {
  const tables = entropy?.quasiHarmonic;
  if (!tables) return [];
  const [sign, colon, delta] = settings.program === 'MMPBSA.py' ? [1, ':', 'DELTA S:'] : [-1, '', '-TΔS'];
  const line = (name: string, values?: QuasiHarmonicEntropy) => {
    if (!values) return [];
    const parts = [values.translational, values.rotational, values.vibrational, values.total];
    return [aligned([name, ...parts.map((part) => fixed(sign * part, 4))], HARMONIC_WIDTHS)];
  };
  return [
    'ENTROPY RESULTS (QUASI-HARMONIC APPROXIMATION):',
    aligned(['', 'Translational', 'Rotational', 'Vibrational', 'Total'], HARMONIC_WIDTHS),
    ...ROLES.flatMap((role) => line(capitalized(role) + colon, tables[role])),
    ...(tables.delta ? ['', ...line(delta, tables.delta)] : []),
  ];
}

function fluctuationBlocks(result: Mmpbsa): string[][] {
  const [interactions, cumulants]: string[][][] = [[], []];
  for (const method of methodsIn(result)) {
    const { energyDeviation = 0, interaction, c2 } = result.entropy?.methods?.[method] ?? {};
    const cells = (kind: string, ...values: number[]) => [
      ...[method.toUpperCase(), kind],
      ...[energyDeviation, ...values].map((value) => fixed(value)),
    ];
    const segment = interaction?.segment;
    if (segment) interactions.push(cells('IE', segment.mean, segment.deviation, segment.error));
    if (c2) cumulants.push([...cells('C2', c2.value, c2.deviation), c2.interval95.map((end) => fixed(end)).join('-')]);
  }
  const block = (title: string, columns: string[], rows: string[][]) => {
    const [heading, ...lines] = [['Energy Method', 'Entropy', 'σ(Int. Energy)', ...columns], ...rows].map((cells) =>
      aligned(cells, FLUCTUATION_WIDTHS),
    );
    return rows.length > 0 ? [`ENTROPY RESULTS (${title}):`, heading, RULE, ...lines, ''] : [];
  };
  return [
    block('INTERACTION ENTROPY', ['Average', 'SD', 'SEM'], interactions),
    block('C2 ENTROPY', ['C2 Value', 'SD', 'C.Inter.(95%)'], cumulants),
  ];
}

export const entropyBlocks = (result: Mmpbsa): string[][] =>
  [quasiHarmonicBlock(result), ...fluctuationBlocks(result)].filter((block) => block.length > 0);

/** A method's total with each entropy. The spread is a standard deviation. */
export function freeEnergyBlocks(result: Mmpbsa, method: Method): string[][] {
  const table = mainTable(result);
  const total = result.summary.methods[method]?.[table]?.total;
  if (!total) return [];
  const harmonic = result.entropy?.quasiHarmonic?.[table];
  const { interaction, c2 } = result.entropy?.methods?.[method] ?? {};
  const block = (name: string, entropy: number, deviation?: number) => {
    const title = `Using ${name} Entropy Approximation:`;
    const [energy, spread] = [total.mean + entropy, Math.hypot(total.deviation, deviation ?? 0)];
    const kind = table === 'delta' ? ' binding' : '';
    if (result.settings.program === 'gmx_MMPBSA')
      return [title, `ΔG${kind} = ${fixed(energy).padStart(9)} +/- ${fixed(spread).padStart(7)}`];
    const error = deviation === undefined ? '' : ` +/- ${fixed(spread, 4).padStart(7)}`;
    return [`${title} DELTA G${kind} = ${fixed(energy, 4).padStart(9)}${error}`];
  };
  return [
    ...(harmonic ? [block('Quasi-harmonic', -harmonic.total)] : []),
    ...(interaction ? [block('Interaction', interaction.segment.mean, interaction.segment.deviation)] : []),
    ...(c2 ? [block('C2', c2.value, c2.deviation)] : []),
  ];
}
