"""What we keep on disk is used only if it is whole, and is the file that was asked for."""

import os

import pytest

from gastransport._base import store

CONTENT = bytes(range(256)) * 8


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    store.save("table", CONTENT)
    assert store.load("table") == CONTENT
    return tmp_path / "gastransport"


@pytest.mark.parametrize(
    "damage",
    [
        lambda whole: b"",
        lambda whole: whole[:-1],
        lambda whole: whole + b"\0",
        lambda whole: whole[:500] + bytes(512) + whole[1012:],
        lambda whole: bytes([whole[0] ^ 1]) + whole[1:],
    ],
)
def test_a_damaged_file_is_not_used_and_is_replaced(folder, damage):
    (path,) = folder.iterdir()
    path.write_bytes(damage(path.read_bytes()))
    assert store.load("table") is None
    store.save("table", CONTENT)
    assert store.load("table") == CONTENT


def test_a_file_under_another_name_is_not_used(folder):
    (folder / "table.kept").rename(folder / "other.kept")
    assert store.load("other") is None


def test_a_failed_write_leaves_the_old_file_and_no_draft(folder, monkeypatch):
    def full(*arguments):
        raise OSError("No space left on device")

    monkeypatch.setattr(os, "replace", full)
    store.save("table", b"newer")
    assert (store.load("table"), len(list(folder.iterdir()))) == (CONTENT, 1)


def test_unused_files_and_abandoned_drafts_make_room(folder, monkeypatch):
    store.save("unused", CONTENT)
    for name in ("lost.kept-draft", "not-ours.pyc"):
        (folder / name).touch()
    for path in folder.iterdir():
        os.utime(path, (0, 0))
    monkeypatch.setattr(store, "_MOST_BYTES", 2.5 * len(CONTENT))
    store.load("table")
    store.save("new", CONTENT)
    assert sorted(path.name for path in folder.iterdir()) == ["new.kept", "not-ours.pyc", "table.kept"]


@pytest.mark.skipif(os.name != "posix", reason="it needs a umask")
@pytest.mark.parametrize(("umask", "mode"), [(0o077, 0o600), (0o002, 0o664)])
def test_files_follow_the_umask(folder, umask, mode):
    before = os.umask(umask)
    try:
        store.save("table", CONTENT)
    finally:
        os.umask(before)
    assert (folder / "table.kept").stat().st_mode & 0o777 == mode


def test_a_folder_that_cannot_be_written_is_still_read(folder, tmp_path, monkeypatch):
    own = tmp_path / "own"
    monkeypatch.setattr(store, "_candidates", lambda: iter((folder, own)))
    # Permissions do not stop root.
    monkeypatch.setattr(os, "access", lambda place, mode: place != folder)
    store.save("new", b"numbers")
    assert (store.load("table"), store.load("new")) == (CONTENT, b"numbers")
    assert [path.name for path in own.iterdir()] == ["new.kept"]
