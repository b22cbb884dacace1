// The solvent models of end-point runs against Amber's force-field library and PBSA.

import { describe, it } from 'vitest';
import { mmpbsa } from '../../src/index.js';
import { expectNear } from '../support/figures.js';
import { CASES, caseReferences, caseText, GB_MODELS, openCase, runCase } from '../support/mmpbsa-cases.js';

const casesWith = (find) =>
  Object.keys(CASES).flatMap((name) =>
    (find(caseReferences(name).computed) ?? []).map((entry) => ({ name, ...entry })),
  );

describe('generalized Born', () => {
  const references = casesWith(({ amber_sff }) => amber_sff?.gb?.filter(({ rgbmax }) => rgbmax === 25));
  it.each(references)('of $name with igb $igb and $radii is that of Amber', async (reference) => {
    const { name, igb, radii, saltcon, intdiel, extdiel, EGB } = reference;
    const { frames } = await runCase(name, {
      ...{ method: 'gb', endFrame: 1, gbModel: GB_MODELS[igb], salt: saltcon },
      ...{
        soluteDielectric: intdiel,
        solventDielectric: extdiel,
        ...(radii !== 'r_topology' && { radii: radii.slice(2) }),
      },
    });
    expectNear(frames[0].delta.gb, EGB.delta[0], 0.05, `${name} igb ${igb}`);
  });
});

describe('Poisson-Boltzmann', () => {
  const expectPolar = (value, expected, what) =>
    expectNear(value, expected, Math.max(1.5, 0.03 * Math.abs(expected)), `${what} of ${expected}`);

  const inWater = casesWith(({ amber_pbsa_2018 }) =>
    amber_pbsa_2018?.filter(({ frame, spacing, bcopt }) => frame === 1 && spacing === 0.5 && bcopt === 5),
  );
  it.each(inWater)('of $name with radiopt $radiopt and inp $inp is that of PBSA', async (reference) => {
    const { name, istrng, temperature, radiopt, inp, EPB, ECAVITY, EDISPER } = reference;
    const { input, partners } = await openCase(name);
    const text = `&pb\n istrng=${istrng}, radiopt=${radiopt}, inp=${inp}\n/\n`;
    const options = { ...partners, endFrame: 1, temperature };
    const [{ delta }] = (await mmpbsa({ ...input, input: { name: 'mmpbsa.in', text } }, options)).frames;
    expectPolar(delta.pb, EPB.delta, `${name} EPB`);
    if (ECAVITY) expectNear(delta.pbNonpolar, ECAVITY.delta, 0.5, `${name} ENPOLAR`);
    // PBSA's sums stray by up to 6% from the converged integral, which the unit tests hold to 1%.
    if (EDISPER) expectNear(delta.pbDispersion, EDISPER.delta, 0.07 * EDISPER.delta, `${name} EDISPER`);
  });

  it.each([
    ['in its membrane', 0, (text) => text.replace('&pb', '&pb memoptzero=0,')],
    ['in water', 1, (text) => text.replace(/memopt\s*=\s*1/, 'memopt=0')],
  ])('of a channel %s is that of PBSA', async (where, index, edit) => {
    const name = 'membrane_channel_ligand';
    const { input, partners } = await openCase(name);
    const file = { name: 'mmpbsa.in', text: edit(caseText(name, 'mmpbsa.in').text) };
    const [{ delta }] = (await mmpbsa({ ...input, input: file }, { ...partners, endFrame: 1 })).frames;
    const { EELEC } = caseReferences(name).computed.amber_pbsa_2018[index];
    expectPolar(delta.pb + delta.electrostatic, EELEC.delta, `channel ${where}`);
  });
});
