"""OpenMM's CPU time and generalized Born energies for a complex and its two partners, as JSON.

    mmgbsa-openmm.py PRMTOP MDCRD RESIDUES MODEL KAPPA

The receptor is the first RESIDUES residues, MODEL is OBC1 or OBC2, and KAPPA is in 1/Å. The time is that of the energies
of the first frame on one thread of the CPU platform, without setting up.
"""
import json
import sys
import time

import numpy
import openmm
from openmm import app, unit

ROUNDS = 3
TERMS = {
    openmm.HarmonicBondForce: ("Bond", 2),
    openmm.HarmonicAngleForce: ("Angle", 3),
    openmm.PeriodicTorsionForce: ("Torsion", 4),
}


def copy_terms(force, part, noun, width, atoms):
    for index in range(getattr(force, f"getNum{noun}s")()):
        row = getattr(force, f"get{noun}Parameters")(index)
        if all(atom in atoms for atom in row[:width]):
            getattr(part, f"add{noun}")(*(atom - atoms.start for atom in row[:width]), *row[width:])


def empty_copy(force):
    if not isinstance(force, openmm.CustomGBForce):
        return type(force)()
    part = openmm.CustomGBForce()
    for index in range(force.getNumPerParticleParameters()):
        part.addPerParticleParameter(force.getPerParticleParameterName(index))
    for index in range(force.getNumComputedValues()):
        part.addComputedValue(*force.getComputedValueParameters(index))
    for index in range(force.getNumEnergyTerms()):
        part.addEnergyTerm(*force.getEnergyTermParameters(index))
    return part


def part_of(force, atoms):
    part = empty_copy(force)
    if type(force) in TERMS:
        copy_terms(force, part, *TERMS[type(force)], atoms)
        return part
    for atom in atoms:
        values = force.getParticleParameters(atom)
        part.addParticle(values) if isinstance(force, openmm.CustomGBForce) else part.addParticle(*values)
    if isinstance(force, openmm.NonbondedForce):
        copy_terms(force, part, "Exception", 2, atoms)
        return part
    if isinstance(force, openmm.GBSAOBCForce):
        part.setSolventDielectric(force.getSolventDielectric())
        part.setSurfaceAreaEnergy(0)
    part.setForceGroup(1)
    return part


def measure(forces, atoms, positions):
    system = openmm.System()
    for _ in atoms:
        system.addParticle(1)
    for force in forces:
        system.addForce(part_of(force, atoms))
    platform = openmm.Platform.getPlatformByName("CPU")
    context = openmm.Context(system, openmm.VerletIntegrator(1e-3), platform, {"Threads": "1"})
    context.setPositions(positions[atoms.start : atoms.stop] / 10)
    polar = context.getState(getEnergy=True, groups={1}).getPotentialEnergy().value_in_unit(unit.kilocalorie_per_mole)
    seconds = []
    for _ in range(ROUNDS):
        start = time.process_time()
        context.getState(getEnergy=True)
        seconds.append(time.process_time() - start)
    return min(seconds), polar


topology, trajectory, residues, model, kappa = sys.argv[1:]
prmtop = app.AmberPrmtopFile(topology)
whole = prmtop.createSystem(
    implicitSolvent=getattr(app, model), implicitSolventKappa=10 * float(kappa), gbsaModel=None, removeCMMotion=False
)
count = whole.getNumParticles()
split = next(atom.index for atom in prmtop.topology.atoms() if atom.residue.index == int(residues))
with open(trajectory) as file:
    numbers = "".join(line.rstrip("\r\n") for line in list(file)[1:])
frame = numpy.array([float(numbers[8 * index : 8 * index + 8]) for index in range(3 * count)]).reshape(-1, 3)
times, energies = zip(*(measure(whole.getForces(), atoms, frame) for atoms in (range(count), range(split), range(split, count))))
print(json.dumps({"seconds": sum(times), "polar": energies[0] - energies[1] - energies[2]}))
