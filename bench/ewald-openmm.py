"""Seconds that OpenMM takes for a step of AMOEBA water with particle mesh Ewald, as JSON.

    ewald-openmm.py PDB TOLERANCE   TOLERANCE of the induced dipoles in D; the CPU platform may use every core
"""
import json
import sys
import time

import openmm
from openmm import app, unit

STEPS = 10

path, tolerance = sys.argv[1:]
pdb = app.PDBFile(path)
system = app.ForceField("amoeba2018.xml").createSystem(
    pdb.topology,
    nonbondedMethod=app.PME,
    nonbondedCutoff=7 * unit.angstrom,
    vdwCutoff=9 * unit.angstrom,
    rigidWater=False,
    polarization="mutual",
    mutualInducedTargetEpsilon=float(tolerance),
)
for force in system.getForces():
    if isinstance(force, openmm.AmoebaMultipoleForce):
        force.setPMEParameters(5.446, 24, 24, 24)
integrator = openmm.VerletIntegrator(1e-3)
context = openmm.Context(system, integrator, openmm.Platform.getPlatformByName("CPU"))
context.setPositions(pdb.positions)
context.setVelocitiesToTemperature(298.15, 1)
integrator.step(2)
start = time.perf_counter()
integrator.step(STEPS)
print(json.dumps({"seconds": (time.perf_counter() - start) / STEPS}))
