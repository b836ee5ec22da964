"""Imports torch-geometric under every version of torch that we support.

torch-geometric 2.8 passes two pooling classes through ``torch.jit.script`` as it loads, and torch
2.16 has no such function. Nothing here pools or compiles, so for the length of the import the
function is one that returns its argument.
"""

from unittest.mock import patch

import torch

with patch.object(torch.jit, "script", lambda compiled: compiled, create=True):
    from torch_geometric.nn import GATv2Conv

__all__ = ["GATv2Conv"]
