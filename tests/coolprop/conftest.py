import CoolProp.CoolProp as CP
import pytest


@pytest.fixture
def own_tables(tmp_path, monkeypatch):
    """The folder of stock CoolProp's tables. No test writes into the home folder."""
    monkeypatch.setattr("gastransport.coolprop._tables.user_cache_path", lambda name: tmp_path / name)
    CP.set_config_string(CP.ALTERNATIVE_TABLES_DIRECTORY, f"{tmp_path}/stock/")
    # CoolProp's own 200 nodes a side take many seconds.
    sizes = {key: CP.get_config_int(key) for key in (CP.TABULAR_NX, CP.TABULAR_NY)}
    for key in sizes:
        CP.set_config_int(key, 60)
    yield tmp_path / "stock"
    for key, size in sizes.items():
        CP.set_config_int(key, size)
    CP.set_config_string(CP.ALTERNATIVE_TABLES_DIRECTORY, "")
