import hashlib
import json
import shutil
from pathlib import Path

import pytest
import torch
from safetensors import safe_open

from lsndp.agent import checkpoint
from lsndp.agent.policies.encoder import Architecture
from lsndp.problem import InputError

CPU = torch.device("cpu")


@pytest.fixture
def folder(trained, tmp_path):
    return shutil.copytree(trained.out, tmp_path / "model")


def edit(folder, **changes):
    path = folder / "model.json"
    path.write_text(json.dumps(json.loads(path.read_text()) | changes))


def test_a_checkpoint_is_versioned_json_and_plain_safetensors(folder):
    manifest = json.loads((folder / "model.json").read_text())
    (tensors,) = set(folder.iterdir()) - {folder / "model.json", folder / "dvclive"}
    assert manifest["format"] == 2
    assert manifest["tensors_sha256"] == hashlib.sha256(tensors.read_bytes()).hexdigest()
    with safe_open(tensors, "numpy") as file:
        names = file.keys()
    assert {name.split(".")[0] for name in names} == {"policy", "optimiser"}


def test_weights_and_optimiser_state_survive_a_reload(model, folder):
    sum(weight.square().sum() for weight in model.policy.parameters()).backward()
    model.optimiser.step()
    model.policy.known_ports = ["B", "A"]
    run = checkpoint.read_manifest(folder).run
    checkpoint.save(folder, model, run, ())
    loaded, manifest = checkpoint.load(folder, CPU)
    exactly = {"rtol": 0, "atol": 0}
    torch.testing.assert_close(loaded.policy.state_dict(), model.policy.state_dict(), **exactly)
    states = [each.optimiser.state_dict()["state"] for each in (loaded, model)]
    torch.testing.assert_close(*states, **exactly)
    assert (manifest.run, loaded.kind, loaded.policy.known_ports) == (run, model.kind, ["B", "A"])


def test_saving_replaces_the_old_checkpoint_and_nothing_else(model, folder):
    (folder / "tensors-mine.safetensors").write_text("mine")
    checkpoint.save(folder, model, checkpoint.read_manifest(folder).run, ())
    digest = checkpoint.read_manifest(folder).tensors_sha256
    expected = {"model.json", "dvclive", "tensors-mine.safetensors"}
    expected.add(f"tensors-{digest[:16]}.safetensors")
    assert {path.name for path in folder.iterdir()} == expected


def test_a_save_that_fails_midway_leaves_the_old_checkpoint(model, folder, monkeypatch):
    before, replace = checkpoint.read_manifest(folder), Path.replace

    def full_disk(path, target):
        if target.name == "model.json":
            raise OSError(28, "No space left on device")
        return replace(path, target)

    monkeypatch.setattr(Path, "replace", full_disk)
    with pytest.raises(InputError, match="No space left"):
        checkpoint.save(folder, model, before.run, ())
    assert checkpoint.load(folder, CPU)[1] == before


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"format": 3}, r"model\.json has checkpoint format 3"),
        ({"format": None}, r"model\.json is damaged: its format is None"),
        ({"policy": "other"}, r"model\.json is damaged: policy"),
        ({"known_ports": ["A"] * 256}, r"model\.json is damaged: known_ports"),
        ({"architecture": {"width": 51}}, "heads must divide width"),
        ({"architecture": {"width": 64}}, r"safetensors has no usable closing"),
        ({"policy": "encoder"}, r"safetensors has no usable call_weights"),
        ({"tensors_sha256": "0" * 64}, r"cannot read the model file .*tensors-0+\.safetensors"),
    ],
)
def test_a_wrong_manifest_is_refused_by_name(folder, changes, message):
    edit(folder, **changes)
    with pytest.raises(InputError, match=message):
        checkpoint.load(folder, CPU)


def test_weights_that_the_architecture_lacks_are_refused(folder):
    deeper = checkpoint.Model.untrained("encoder", Architecture(graph_layers=2), 0, CPU)
    checkpoint.save(folder, deeper, checkpoint.read_manifest(folder).run, ())
    edit(folder, architecture={"graph_layers": 1})
    with pytest.raises(InputError, match=r"safetensors holds .*graph_layers\.1"):
        checkpoint.load(folder, CPU)


@pytest.mark.parametrize("pattern", ["*.json", "*.safetensors"])
def test_a_file_cut_short_is_refused_by_name(folder, pattern):
    (path,) = folder.glob(pattern)
    path.write_bytes(path.read_bytes()[:-20])
    with pytest.raises(InputError, match=f"{path.name} is damaged"):
        checkpoint.load(folder, CPU)


def test_a_folder_without_a_model_is_refused(tmp_path):
    with pytest.raises(InputError, match=r"cannot read the model file .*model\.json"):
        checkpoint.load(tmp_path, CPU)
