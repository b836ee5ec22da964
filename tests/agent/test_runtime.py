"""Choosing the device. No GPU is needed: torch is only told that it has one."""

import logging
import warnings

import pytest
import torch

from lsndp.agent.runtime import AdamW, choose_device
from lsndp.problem import InputError

CPU = torch.device("cpu")


def old_driver():
    warnings.warn("CUDA initialization: The NVIDIA driver on your system is too old", stacklevel=1)
    return False


def no_kernel(*_, **__):
    raise RuntimeError("CUDA error: no kernel image is available\nFor debugging, ...")


@pytest.mark.parametrize(
    ("is_available", "cause"), [(lambda: True, "no kernel image"), (old_driver, "too old")]
)
def test_a_gpu_that_cannot_compute_is_not_used(is_available, cause, monkeypatch, caplog):
    monkeypatch.setattr(torch.cuda, "is_available", is_available)
    monkeypatch.setattr(torch, "ones", no_kernel)

    assert choose_device("auto", "Training") == CPU
    assert cause in caplog.text
    with pytest.raises(InputError, match=f"{cause}.*driver 580"):
        choose_device("cuda", "Training")


@pytest.mark.parametrize(("name", "is_available"), [("auto", lambda: False), ("cpu", no_kernel)])
def test_the_device_is_logged_with_no_warning(name, is_available, monkeypatch, caplog):
    monkeypatch.setattr(torch.cuda, "is_available", is_available)
    with caplog.at_level(logging.INFO, "lsndp"):
        assert choose_device(name, "Training") == CPU
    assert [(r.levelname, r.message) for r in caplog.records] == [
        ("INFO", "Training on the device cpu")
    ]


def test_a_step_on_the_cpu_leaves_the_gpu_alone(monkeypatch):
    weight = torch.ones(1, requires_grad=True)
    optimiser = AdamW([weight], lr=0.5, weight_decay=0, fused=True)
    weight.sum().backward()
    monkeypatch.setattr(torch.accelerator, "current_accelerator", lambda **_: torch.device("cuda"))
    monkeypatch.setattr(torch.accelerator, "current_stream", no_kernel)

    optimiser.step()

    assert weight.item() == pytest.approx(0.5)
