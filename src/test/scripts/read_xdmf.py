"""Opens a run's index with ParaView's XDMF 2 and XDMF 3 readers, and holds it to the HDF5 files."""

import glob
import sys

import h5py
import numpy as np
from paraview import simple
from vtkmodules.util.numpy_support import vtk_to_numpy

run = sys.argv[1]
files = sorted(glob.glob(glob.escape(run) + "/fields/*.h5"), key=lambda name: int(name.split("_")[-1][:-3]))
index = run + "/fields.xdmf"
readers = [simple.XDMFReader(FileNames=[index]), simple.Xdmf3ReaderT(FileName=[index])]


def check(grid, name, expected):
    values = vtk_to_numpy(grid.GetCellData().GetArray(name))
    assert len(values) == grid.GetNumberOfCells()
    np.testing.assert_array_equal(values, expected, err_msg=name)


for reader in readers:
    times = np.atleast_1d(reader.TimestepValues).tolist()
    assert len(times) == len(files) > 0, times
    for time, name in zip(times, files):
        reader.UpdatePipeline(time)
        grid = reader.GetClientSideObject().GetOutputDataObject(0)
        while grid.IsA("vtkMultiBlockDataSet"):
            grid = grid.GetBlock(0)
        with h5py.File(name) as file:
            step = next(iter(file["data"].values()))
            assert time == step.attrs["time"], (time, step.attrs["time"])
            axes = [axis for axis in "xyrz" if axis in file["grid"]]
            shown = [grid.GetXCoordinates(), grid.GetYCoordinates(), grid.GetZCoordinates()]
            for axis, coordinates in zip(axes, shown):
                np.testing.assert_array_equal(vtk_to_numpy(coordinates), file["grid"][axis][:])
            for field, record in step["meshes"].items():
                if isinstance(record, h5py.Dataset):
                    check(grid, field, record[:].ravel())
                    continue
                vectors = np.zeros((grid.GetNumberOfCells(), 3))
                for n, axis in enumerate(axes):
                    vectors[:, n] = record[axis][:].ravel()
                    check(grid, field + "_" + axis, vectors[:, n])
                if reader is readers[0]:
                    check(grid, field, vectors)
print("read", len(files), "times")
