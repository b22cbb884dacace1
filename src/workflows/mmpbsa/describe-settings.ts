import type { MmpbsaSettings } from './settings.js';

export const describeSettings = (settings: MmpbsaSettings): string[] => [`Defaults of ${settings.program}`];
