"""Seconds that OpenMM takes for AMOEBA's energy and forces in Generalized Kirkwood, as JSON.

    amoeba-openmm.py PDB TOLERANCE   TOLERANCE of the induced dipoles in D; the CPU platform may use every core
"""
import json
import statistics
import sys
import time

import openmm
from openmm import app

path, tolerance = sys.argv[1:]
pdb = app.PDBFile(path)
system = app.ForceField("amoeba2018.xml", "amoeba2018_gk.xml").createSystem(
    pdb.topology, rigidWater=False, polarization="mutual", mutualInducedTargetEpsilon=float(tolerance)
)
context = openmm.Context(system, openmm.VerletIntegrator(1e-3), openmm.Platform.getPlatformByName("CPU"))
context.setPositions(pdb.positions)
seconds = []
for _ in range(3):
    start = time.perf_counter()
    context.getState(getEnergy=True, getForces=True)
    seconds.append(time.perf_counter() - start)
print(json.dumps({"seconds": statistics.median(seconds)}))
