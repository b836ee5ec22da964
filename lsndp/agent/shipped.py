"""The model that comes with lsndp. `tools/make_model.py` and `make_edit_model.py` train it."""

from pathlib import Path

NAME = "shipped"
FOLDER = Path(__file__).with_name("pretrained")
TRAINED_ON = "generated instances"
"""What its manifests have in place of an instance's name."""


def model_folder(model: str | Path) -> Path:
    """The folder that a user means. One of their own that is called ``shipped`` comes first."""
    folder = Path(model)
    return FOLDER if folder == Path(NAME) and not folder.exists() else folder
