import { choiceOption } from '../../../core/options.js';

/** The radii that each model was fitted with. */
export const GB_RADII = { hct: 'mbondi', obc1: 'mbondi2', obc2: 'mbondi2', gbn: 'bondi', gbn2: 'mbondi3' } as const;

export type GbModel = keyof typeof GB_RADII;

export const gbOptions = {
  gbModel: choiceOption({
    help: "generalized Born model: Amber's igb 1, 2, 5, 7 or 8",
    choices: ['hct', 'obc1', 'obc2', 'gbn', 'gbn2'],
    default: 'obc2',
  }),
};
