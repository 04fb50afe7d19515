"""Reads the species of a hydrogen source's run with h5py and ParaView, and holds them to its summary."""

import json
import sys

import h5py
import numpy as np
from paraview import servermanager, simple
from vtkmodules.util.numpy_support import vtk_to_numpy

DALTON = 1.66053907e-27
MASSES = {"H1": 1.007, "H2": 2.015, "H3": 3.023}

run = sys.argv[1]
with open(run + "/summary.json", encoding="utf-8") as text:
    summary = json.load(text)

with h5py.File(run + "/planes/exit.h5") as file:
    (iteration,) = file["data"].values()
    particles = iteration[file.attrs["particlesPath"].decode()]
    names = sorted(particles)
    for name, ions in particles.items():
        figures = summary["results"]["planes"]["exit"]["species"][name]
        np.testing.assert_allclose(ions["mass"][:], MASSES[name] * DALTON, rtol=1e-6)
        current = ions["weighting"][:] * ions["charge"][:]
        np.testing.assert_allclose(current.sum(), figures["current"], rtol=1e-9)
        energy = sum(ions["momentum"][axis][:] ** 2 for axis in "xyz") / (2 * ions["mass"][:] * ions["charge"][:])
        np.testing.assert_allclose(np.average(energy, weights=current), figures["mean_energy"], rtol=1e-9)

with h5py.File(f"{run}/fields/step_{summary['steps']}.h5") as file:
    meshes = file[f"data/{summary['steps']}/meshes"]
    whole = meshes["ion_density"][:].sum()
    np.testing.assert_allclose(sum(meshes["ion_density_" + name][:].sum() for name in names), whole, rtol=0.02)

lines = servermanager.Fetch(simple.OpenDataFile(run + "/trajectories.vtk"))
kinds = lines.GetPointData().GetArray("species") or lines.GetCellData().GetArray("species")
assert set(vtk_to_numpy(kinds)) == {0, 1, 2}
print("read", *names)
