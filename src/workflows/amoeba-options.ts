import { choiceOption, numberOption } from '../../core/options.js';
import { dipoleMethodOptions } from '../polarization/options.js';

const onOrOff = (help: string) => choiceOption({ help: `${help} (default: the model's)`, choices: ['on', 'off'] });

/** None has a fixed default, since a key file may set it. */
export const kirkwoodOptions = {
  gkModel: choiceOption({
    help: 'radii and descreening of Generalized Kirkwood (default: as the key says, or 2023)',
    choices: ['2023', '2021', 'bondi'],
  }),
  neck: onOrOff('descreening by the necks between atoms'),
  tanh: onOrOff('rescaling of the descreening integral'),
  elementScales: onOrOff('overlap scales by element'),
  cavitation: choiceOption({
    help: 'the cavity as an exact union of spheres or as Gaussians (default: spheres)',
    choices: ['spheres', 'gaussvol'],
  }),
};

const polarizationOptions = {
  polarization: choiceOption({
    help: 'what induces dipoles: all multipoles, or only the permanent ones (default: as the key says, or mutual)',
    choices: ['mutual', 'direct', 'none'],
  }),
  dipoleTolerance: numberOption({
    help: "RMS change at which induced dipoles are converged (default: the key's polar-eps, or 1e-6, or in md 1e-4)",
    unit: 'D',
    min: 1e-12,
    max: 1,
  }),
  dipoleIterations: numberOption({
    help: "most iterations for induced dipoles (default: the key's polar-iter, or 100)",
    min: 1,
    max: 100_000,
    integer: true,
  }),
};

export const amoebaOptions = { ...polarizationOptions, ...dipoleMethodOptions, ...kirkwoodOptions };
