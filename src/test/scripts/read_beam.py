"""Reads a run's rays with h5py and ParaView, and holds them to its summary and to their fall."""

import json
import sys

import h5py
import numpy as np
from paraview import servermanager, simple
from vtkmodules.util.numpy_support import vtk_to_numpy

run = sys.argv[1]
with open(run + "/summary.json", encoding="utf-8") as text:
    summary = json.load(text)
plane = summary["results"]["planes"]["exit"]

with h5py.File(run + "/planes/exit.h5") as file:
    (iteration,) = file["data"].values()
    ions = iteration[file.attrs["particlesPath"].decode() + "ions"]
    y = ions["position/y"][:] + ions["positionOffset/y"][:]
    z = ions["position/z"][:] + ions["positionOffset/z"][:]
    weight = ions["weighting"][:]
    current = (weight * ions["charge"][:]).sum()
    energy = sum(ions["momentum"][axis][:] ** 2 for axis in "xyz") / (2 * ions["mass"][:] * 1.602176634e-19)
    assert list(ions["momentum"].attrs["unitDimension"]) == [1, 1, -1, 0, 0, 0, 0]
np.testing.assert_allclose(current * summary["beam"]["device_share"], plane["current"], rtol=1e-10)
np.testing.assert_allclose(np.average(energy, weights=weight), plane["mean_energy"], rtol=1e-10)
square = np.average(y * y + z * z, weights=weight)
np.testing.assert_allclose(square, plane["y"]["rms_size"] ** 2 + plane["z"]["rms_size"] ** 2, rtol=1e-9)

# An even round grid is openPMD's thetaMode, whose z is Bohm's x.
with h5py.File(f"{run}/fields/step_{summary['steps']}.h5") as file:
    velocity = file[f"data/{summary['steps']}/meshes/velocity"]
    if "r" in velocity:
        assert velocity.attrs["geometry"] == b"thetaMode"
        assert list(velocity.attrs["axisLabels"]) == [b"r", b"z"]
        assert velocity["z"].shape == (1, len(file["grid/r"]) - 1, len(file["grid/x"]) - 1)
        np.testing.assert_array_equal(velocity["z"][:], velocity["x"][:])

lines = servermanager.Fetch(simple.OpenDataFile(run + "/trajectories.vtk"))
points = vtk_to_numpy(lines.GetPoints().GetData())
energies = vtk_to_numpy(lines.GetPointData().GetArray("energy"))
arrived = points[:, 0] == points[:, 0].max()
assert points[:, 0].min() == 0 and arrived.sum() > 20
np.testing.assert_allclose(energies[arrived], 8010, rtol=5e-3)
print("read", lines.GetNumberOfLines(), "trajectories")
