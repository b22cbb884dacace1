// The electrostatic terms alone, with their Born radii and dipoles, against Tinker 26.2.
import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { Workspace } from '../../kernels/workspace.js';
import { createGeneralizedKirkwood } from '../../src/continuum/gk/generalized-kirkwood.js';
import { readTinkerFiles } from '../../src/index-node.js';
import { DEBYE } from '../../src/polarization/multipoles.js';
import { createPolarizableSolute } from '../../src/polarization/polarizable-solute.js';
import { resolveAmoeba } from '../../src/workflows/amoeba-input.js';
import { evaluateTerms } from '../support/energy-terms.js';
import { solventWith } from '../support/polarizable.js';
import { referencePath } from '../support/reference-data.js';

const CASES = readdirSync(referencePath('amoeba/cases')).filter((name) => name !== 'water_box');

function expectWithin(quantity: string, actual: ArrayLike<number>, expected: number[], limit: number): void {
  expect(actual.length, quantity).toBe(expected.length);
  const error = Math.max(...expected.map((value, index) => Math.abs(actual[index] - value)));
  expect(error, quantity).toBeLessThan(limit);
}

describe.each(CASES)('%s', (name) => {
  const pathOf = (file: string) => referencePath(`amoeba/cases/${name}/${file}`);
  const { models } = JSON.parse(readFileSync(pathOf('reference.json'), 'utf8'));

  it.each(Object.keys(models))('agrees in %s at the default tolerance', async (model) => {
    const input = await readTinkerFiles(pathOf(`${name}.xyz`), { key: pathOf(`${model}.key`) });
    const { polarizable, kirkwood, molecule } = await resolveAmoeba(input, {});
    const [reference, vacuum] = [models[model], models.vacuum];
    await Workspace.use(undefined, (workspace) => {
      const continuum = model === 'vacuum' ? undefined : createGeneralizedKirkwood(workspace, kirkwood, solventWith());
      const term = createPolarizableSolute(workspace, polarizable, { continuum });
      const { energies, gradient } = evaluateTerms(workspace, [term], molecule.positions);
      for (const part of term.names) expectWithin(part, [energies[part]], [reference.energy[part]], 1e-4);
      // The reference has no gradient for a term that is zero.
      const parts = term.names.map((part) => (reference.gradient[part] ?? vacuum.gradient[part] ?? []).flat());
      const total = gradient.map((_, index) => parts.reduce((sum, part) => sum + (part[index] ?? 0), 0));
      expectWithin('gradient', gradient, total, 1e-4);
      expectWithin('dipoles', term.inducedDipoles, reference.induced_d.flat(), 1e-5 / DEBYE);
      expectWithin('dipoles in vacuum', term.vacuumDipoles, vacuum.induced_d.flat(), 1e-5 / DEBYE);
      if (continuum) expectWithin('Born radii', continuum.bornRadii, reference.born_radius, 1e-6);
    });
  });
});
