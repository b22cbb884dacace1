// FINAL_RESULTS_MMPBSA.csv: the energies of each frame.
import { csvLine } from '../../../../formats/csv.js';
import type { Mmpbsa } from '../../result.js';
import type { Method } from '../../settings.js';
import { capitalized, mainTable, methodsIn } from '../names.js';
import { rounded } from '../text.js';
import { methodHeading, mutantLabel, peerTables, type Variant } from './tables.js';

/** MMPBSA.py counts the frames that it used from 0. gmx_MMPBSA gives their numbers in the trajectory. */
function* variantCsv(result: Mmpbsa, variant: Variant, method: Method): Iterable<string> {
  const isAmber = result.settings.program === 'MMPBSA.py';
  for (const { table, rows } of peerTables(result, variant, method)) {
    const title = isAmber && table === 'delta' ? 'DELTA' : capitalized(table);
    if (mainTable(result) === 'delta') yield `${title} Energy Terms\n`;
    yield csvLine(['Frame #', ...rows.map(({ name }) => name)]);
    for (const [index, { frame, methods }] of variant.frames.entries()) {
      const terms = methods[method]?.[table];
      if (terms) yield csvLine([isAmber ? index : frame, ...rows.map(({ valueIn }) => rounded(valueIn(terms)))]);
    }
    yield table === 'delta' ? '\n\n' : '\n';
  }
}

export function* resultsCsv(result: Mmpbsa): Iterable<string> {
  const methods = methodsIn(result);
  for (const method of methods) {
    yield `${methodHeading(method)}\n`;
    yield* variantCsv(result, result, method);
    for (const mutant of result.mutants ?? []) {
      yield csvLine([`${mutantLabel(mutant, result.settings.program)} Mutant ${methodHeading(method)}`]);
      yield* variantCsv(result, mutant, method);
    }
  }
  for (const method of methods) {
    const running = result.entropy?.methods?.[method]?.interaction?.running;
    if (!running) continue;
    yield `Interaction entropy results (${method.toUpperCase()})\nFrame #,Interaction Entropy\n`;
    for (const [index, value] of running.entries()) yield csvLine([result.frames[index].frame, rounded(value)]);
    yield '\n';
  }
}
