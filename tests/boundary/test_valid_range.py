"""A variable's valid range masks it as it does in netCDF4."""

import netCDF4
import numpy as np
import pytest
import xarray as xr

import gastransport as gt

# netCDF4 warns of a limit whose type is not the variable's.
pytestmark = pytest.mark.filterwarnings("ignore:WARNING")
PACKED = {"scale_factor": np.float32(0.01), "add_offset": np.float32(300)}


@pytest.mark.parametrize(
    ("kind", "stored", "attributes"),
    [
        ("f8", [250, 300, 340, 350], {"valid_range": [260.0, 340.0]}),
        ("f4", [250, 300.1, 350], {"valid_min": np.float32(300.1)}),
        ("i4", [250, 300, 350], {"valid_max": np.int32(300)}),
        ("i2", [-5000, -4001, 0, 4001, 4002], {"valid_range": np.array([-4001, 4001], "i2"), **PACKED}),
    ],
)
@pytest.mark.parametrize("chunks", [None, 2])
def test_as_netcdf4_masks(tmp_path, kind, stored, attributes, chunks):
    with netCDF4.Dataset(tmp_path / "a.nc", "w") as file:
        file.createDimension("x", len(stored))
        variable = file.createVariable("T", kind, "x")
        variable[:] = stored
        variable.setncatts(attributes)
    with netCDF4.Dataset(tmp_path / "a.nc") as file:
        masked = file["T"][:]
        assert gt.viscosity("N2", file["T"]).mask.tolist() == masked.mask.tolist()
    with xr.open_dataset(tmp_path / "a.nc", chunks=chunks) as file:
        found = gt.viscosity("N2", file["T"]).to_numpy()
    assert 0 < masked.mask.sum() < len(stored)
    np.testing.assert_allclose(found, gt.viscosity("N2", masked).filled(np.nan), rtol=1e-6)


def test_limits_that_a_packed_variable_gives_unpacked():
    T = xr.DataArray([250.0, 300.0], attrs={"valid_range": [260.0, 340.0]})
    T.encoding = {**PACKED, "dtype": np.dtype("i2")}
    assert np.isnan(gt.viscosity("N2", T)).to_numpy().tolist() == [True, False]


def test_limits_that_are_out_of_date():
    with pytest.raises(gt.TransportError, match="All of T lies outside the valid range.*7500 to 65535"):
        gt.viscosity("N2", xr.DataArray([250.0, 300.0], attrs={"valid_range": [7500, 65535]}))
