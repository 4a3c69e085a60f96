"""A module that cannot be used is refused by name, and never crashes the program."""

import platform
import random
import shutil
import struct
from pathlib import Path

import pytest
from harness import BUILD
from thorn_project import CMAKE_LISTS, build, call, write_thorn

MODULE = BUILD / "lib" / "blackthorn" / "thorns" / "Time.so"
PARAMETERS = 'ActiveThorns = "CartGrid3D Time"\ndriver::global_nsize = 5\ngrid::dxyz = 1\n'
MARK = b"\x7fBlackthorn\x01stamp"


def check_with(blackthorn, content, status=2):
    (blackthorn.folder / "Time.so").write_bytes(content)
    return blackthorn.check(PARAMETERS, {}, "--thorn-path", ".", status=status).output


@pytest.fixture
def stripped(tmp_path):
    call("strip", MODULE, "-o", tmp_path / "stripped")
    return (tmp_path / "stripped").read_bytes()


def test_a_stripped_module_is_sound_and_replaces_the_shipped_one_with_a_warning(blackthorn, stripped):
    assert "is used in place of" in check_with(blackthorn, stripped, status=0)


def test_a_truncated_or_foreign_file_is_refused(blackthorn, stripped):
    for content in [b"", b"text", *(stripped[:size] for size in (20, 100, 5000, len(stripped) // 2))]:
        message = check_with(blackthorn, content)
        assert "the thorn Time cannot be loaded" in message and "corrupt" in message


def test_a_flipped_bit_is_refused_or_harmless(blackthorn, stripped):
    generator = random.Random(3)
    places = [*generator.sample(range(600), 30), *generator.sample(range(len(stripped)), 30)]
    refusals = 0
    for place in places:
        content = bytearray(stripped)
        content[place] ^= 1 << generator.randrange(8)
        (blackthorn.folder / "Time.so").write_bytes(content)
        result = blackthorn.check(PARAMETERS, {}, "--thorn-path", ".", status=None)
        assert result.status == 0 or (result.status == 2 and "corrupt" in result.output), (place, result.output)
        refusals += result.status == 2
    # The others lie in padding, or in tables that are never loaded.
    assert refusals > len(places) / 2


def test_a_module_for_another_abi_is_refused(blackthorn, tmp_path):
    content = bytearray(MODULE.read_bytes())
    struct.pack_into("I", content, content.index(MARK) + 24, 999)
    (tmp_path / "other").write_bytes(content)
    call(BUILD / "bin" / "blackthorn-seal", tmp_path / "other")
    message = check_with(blackthorn, (tmp_path / "other").read_bytes())
    assert "the thorn Time" in message and "built for ABI 999" in message


def test_a_renamed_module_is_refused(blackthorn):
    shutil.copy(MODULE, blackthorn.folder / "Clock.so")
    assert "holds the thorn Time" in blackthorn.refuses('ActiveThorns = "Clock"', {}, "--thorn-path", ".")


HAS_NO_FMA4 = platform.machine() == "x86_64" and "fma4" not in Path("/proc/cpuinfo").read_text()


@pytest.mark.parametrize(
    ("option", "cause"),
    [
        ("-D_GLIBCXX_DEBUG", "in debug mode"),
        pytest.param("-mfma4", "processor lacks (fma4)", marks=pytest.mark.skipif(not HAS_NO_FMA4, reason="has FMA4")),
    ],
)
def test_a_module_compiled_for_another_world_is_refused(blackthorn, tmp_path, option, cause):
    lists = CMAKE_LISTS.format(name="Alien", sources="") + f"target_compile_options(thorn_Alien PRIVATE {option})\n"
    thorn = write_thorn(tmp_path / "Alien", {"CMakeLists.txt": lists})
    build(thorn)
    message = blackthorn.refuses('ActiveThorns = "alien"', {}, "--thorn-path", thorn / "build")
    assert "the thorn Alien" in message and cause in message


def test_a_misspelt_thorn_or_folder_is_named(blackthorn):
    assert "did you mean 'CartGrid3D'" in blackthorn.refuses('ActiveThorns = "CartGird3D"')
    assert "nowhere" in blackthorn.refuses(PARAMETERS, {}, "--thorn-path", "nowhere")
    assert "not a configuration" in blackthorn.refuses(PARAMETERS, {}, "--config", ".")
