"""Prints OpenMM's gas-phase energies of a topology as JSON, in kcal/mol.

Usage: topology-openmm.py TOPOLOGY [PARAMETERS...], with the positions in Å as a flat JSON list on standard input.
"""
import json
import sys
import warnings

import openmm
from openmm import app, unit

warnings.simplefilter("ignore")
path, *parameters = sys.argv[1:]
if parameters:
    system = app.CharmmPsfFile(path).createSystem(app.CharmmParameterSet(*parameters), rigidWater=False)
else:
    system = app.AmberPrmtopFile(path).createSystem(rigidWater=False)

NAMES = {
    "HarmonicBondForce": "stretch",
    "HarmonicAngleForce": "angle",
    "PeriodicTorsionForce": "cosine",
    "CustomTorsionForce": "harmonicImproper",
    "CMAPTorsionForce": "torsionTorsion",
}
groups = {}
for force in system.getForces():
    force.setForceGroup(groups.setdefault(NAMES.get(type(force).__name__, "nonbonded"), len(groups)))

context = openmm.Context(system, openmm.VerletIntegrator(1), openmm.Platform.getPlatformByName("Reference"))
flat = json.load(sys.stdin)
context.setPositions([openmm.Vec3(*flat[at : at + 3]) / 10 for at in range(0, len(flat), 3)])
states = {name: context.getState(getEnergy=True, groups={group}) for name, group in groups.items()}
print(json.dumps({name: s.getPotentialEnergy().value_in_unit(unit.kilocalorie_per_mole) for name, s in states.items()}))
