import hashlib
import os
import subprocess
import sys

import boto3
import fsspec
import pytest
from moto.server import ThreadedMotoServer

from lsndp.store import MissingArtifactError, StoreError
from lsndp.store.errors import DamagedArtifactError
from lsndp.store.versions.artifacts import Artifacts
from lsndp.store.versions.unfinished import UnfinishedWork


def damage(folder, md5):
    """Change an object and leave it read-only, as a failing disk would. DVC trusts such a file."""
    (stored,) = folder.glob(f"**/{md5[:2]}/{md5[2:]}")
    content = stored.read_bytes()
    stored.unlink()
    stored.write_bytes(content[:-2] + b"9" + content[-1:])
    stored.chmod(0o444)


@pytest.fixture
def project(tmp_path):
    return tmp_path / "dvc project"


def test_every_version_of_a_file_comes_back_byte_for_byte(project, tmp_path, capfd):
    artifacts, feed = Artifacts(project), tmp_path / "feed.csv"
    contents = [b"a,b\r\n1,2\r\n", b"a,b\n1,2\n", b"a,b\r\n1,2\r\n"]
    hashes = []
    for content in contents:
        feed.write_bytes(content)
        hashes.append(artifacts.add(feed))

    assert hashes == [hashlib.md5(content).hexdigest() for content in contents]
    for md5, content in zip(hashes, contents, strict=True):
        with artifacts.restored(md5, "again.csv") as copy:
            assert (copy.name, copy.read_bytes()) == ("again.csv", content)
            copy.write_text("a change to the copy must not reach the store")
    assert capfd.readouterr() == ("", "")


def test_dvc_itself_can_collect_garbage_and_check_out_a_folder(project, tmp_path):
    model = tmp_path / "model"
    model.mkdir()
    (model / "weights").write_text("old")
    old = Artifacts(project).add(model)
    (model / "weights").write_text("new")
    Artifacts(project).add(model)

    environment = os.environ | {"DVC_SITE_CACHE_DIR": str(tmp_path / "site")}
    for arguments in (["gc", "--workspace", "--force"], ["checkout", f"versions/{old}.dvc"]):
        command = [sys.executable, "-m", "dvc", *arguments]
        subprocess.run(command, cwd=project, env=environment, check=True)

    checked_out = project / "versions" / old / "weights"
    assert checked_out.read_text() == "old"

    checked_out.write_text("the user's own")
    with Artifacts(project).restored(old, "model") as copy:
        assert (copy / "weights").read_text() == "old"
    assert checked_out.read_text() == "the user's own"


def test_processes_that_add_at_once_each_get_their_own_version(project, tmp_path):
    script = """
import sys
from pathlib import Path
from lsndp.store.versions.artifacts import Artifacts
for _ in range(3):
    print(Artifacts(Path(sys.argv[1])).add(Path(sys.argv[2])))
"""
    processes = {}
    for text in ("one", "two"):
        (tmp_path / text).write_text(text)
        command = [sys.executable, "-c", script, project, tmp_path / text]
        processes[text] = subprocess.Popen(command, stdout=subprocess.PIPE, text=True)

    for text, process in processes.items():
        hashes = process.communicate(timeout=120)[0].split()
        assert hashes == [hashlib.md5(text.encode()).hexdigest()] * 3


@pytest.mark.parametrize("md5", ["1" * 32, "1" * 32 + ".dir"])
def test_an_unknown_version_is_named(project, md5):
    with (
        pytest.raises(MissingArtifactError, match=f"does not hold model {md5}"),
        Artifacts(project).restored(md5, "model"),
    ):
        pass


@pytest.fixture(params=["folder", "s3"])
def shared(request, tmp_path, monkeypatch):
    """A remote, and a way to take it away. The S3 server is moto's, on 127.0.0.1."""
    if request.param == "folder":
        (tmp_path / "remote").mkdir()
        yield str(tmp_path / "remote"), lambda: (tmp_path / "remote").rename(tmp_path / "gone")
        return
    server = ThreadedMotoServer("127.0.0.1", 0, verbose=False)
    server.start()
    monkeypatch.setenv("AWS_ENDPOINT_URL", "http://{}:{}".format(*server.get_host_and_port()))
    for name in ("ACCESS_KEY_ID", "SECRET_ACCESS_KEY"):
        monkeypatch.setenv(f"AWS_{name}", "test")
    monkeypatch.setenv("AWS_EC2_METADATA_DISABLED", "true")
    bucket = boto3.resource("s3", region_name="us-east-1").create_bucket(Bucket="designs")
    bucket.objects.delete()  # moto's servers in one process share their buckets
    yield "s3://designs/lsndp", lambda: (bucket.objects.delete(), bucket.delete())
    server.stop()


def test_workspaces_share_versions_through_a_remote(shared, tmp_path):
    (url, take_away), model = shared, tmp_path / "model"
    here, there, third = (Artifacts(tmp_path / name, url) for name in "abc")
    model.mkdir()
    (model / "common").write_text("in both")
    old, new = (here.add(model) for text in "12" if (model / "weights").write_text(text))

    with there.restored(old, "model") as copy:
        assert (copy / "weights").read_text() == "1"
    there.forget([old], [new])
    with third.restored(new, "model") as copy:
        assert (copy / "common").read_text() == "in both"
    with pytest.raises(MissingArtifactError, match="nor does the DVC"), third.restored(old, "m"):
        pass
    (model / "weights").write_text("1")
    assert here.add(model) == old
    with third.restored(old, "model") as copy:
        assert (copy / "weights").read_text() == "1"

    take_away()
    with pytest.raises(StoreError, match="the DVC remote"):
        here.add(model)
    # It must not pass for a lost model, in place of which a new one would be trained.
    with pytest.raises(StoreError) as raised, there.restored(new, "model"):
        pass
    assert not isinstance(raised.value, MissingArtifactError)


@pytest.mark.parametrize("part", ["file", "listing", "file of a folder"])
def test_a_damaged_version_is_mended_from_a_whole_copy_or_else_named(tmp_path, part):
    remote, cache, weights = tmp_path / "remote", tmp_path / "cache", tmp_path / "model" / "weights"
    for folder in (remote, weights.parent):
        folder.mkdir()
    weights.write_text("whole")
    artifacts, source = Artifacts(cache, str(remote)), weights if part == "file" else weights.parent
    version = artifacts.add(source)
    md5 = version if part == "listing" else hashlib.md5(b"whole").hexdigest()

    def served():
        with artifacts.restored(version, "model") as copy:
            return (copy if part == "file" else copy / "weights").read_text()

    damage(cache, md5)
    assert [str(cache) in fault for fault in artifacts.faults([version])] == [True]
    assert served() == "whole"
    damage(remote, md5)
    assert [str(remote) in fault for fault in artifacts.faults([version])] == [True]
    assert artifacts.push([version], str(remote)) == artifacts.faults([version]) == []

    for folder in (cache, remote):
        damage(folder, md5)
    with pytest.raises(DamagedArtifactError, match=f"model {version} is damaged in .* and in"):
        served()
    artifacts.forget([], [version])
    assert artifacts.add(source) == version
    assert (artifacts.faults([version]), served()) == ([], "whole")


def test_a_backup_in_any_remote_is_pushed_mended_and_pulled(shared, tmp_path):
    (url, _), model = shared, tmp_path / "model"
    model.mkdir()
    (model / "weights").write_text("whole")
    here, backup = Artifacts(tmp_path / "here"), Artifacts(tmp_path / "check", url)
    version, md5 = here.add(model), hashlib.md5(b"whole").hexdigest()
    assert here.push([version], url) == []
    assert backup.held_in_remote() == {version}

    stored = f"{url}/files/md5/{md5[:2]}/{md5[2:]}"
    files, path = fsspec.url_to_fs(stored, skip_instance_cache=True)
    files.rm(path)
    assert f"does not hold the file {md5} of version {version}" in here.pull([version], url)[0]
    files.pipe(path, b"who")
    assert backup.faults([version]) == [
        f"the file {md5} of version {version} is damaged in {stored}"
    ]
    assert here.push([version], url) == Artifacts(tmp_path / "new").pull([version], url) == []
    assert Artifacts(tmp_path / "new").faults([version]) == []


def test_unfinished_work_reaches_its_own_run_on_another_machine(shared, tmp_path):
    (url, _), work = shared, tmp_path / "work"
    (work / "inner").mkdir(parents=True)

    def restored(name, instance, run_id):
        UnfinishedWork(Artifacts(tmp_path / "there", url), instance, run_id).restore(
            tmp_path / name
        )
        return [path.read_text() for path in (tmp_path / name).glob("inner/weights")]

    here = UnfinishedWork(Artifacts(tmp_path / "here", url), "my line", 7)
    for text in ("old", "new"):
        (work / "inner" / "weights").write_text(text)
        here.save(work)
    assert restored("retry", "my line", 7) == ["new"]
    assert restored("next run", "my line", 8) == restored("other", "your line", 7) == []
    here.discard()
    here.discard()
    assert restored("late", "my line", 7) == []


def test_damaged_unfinished_work_is_left_out_whole(project, tmp_path, caplog):
    work, saved = tmp_path / "work", UnfinishedWork(Artifacts(project), "line", 1)
    work.mkdir()
    for name in ("first", "second"):
        (work / name).write_text(f"the {name} weights")
    saved.save(work)
    (archive,) = project.rglob("*.zip")
    archive.write_bytes(archive.read_bytes().replace(b"second weights", b"second weighed"))
    saved.restore(tmp_path / "again")
    assert not (tmp_path / "again").exists()
    assert "the unfinished work on line is not used" in caplog.text
