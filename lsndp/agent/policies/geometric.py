"""What is used of torch-geometric, whose release 2.8 cannot be imported beside torch 2.16.

It compiles two pooling classes with `torch.jit.script` as it loads, and that torch has no such
function. Nothing here pools, so for the length of the import a stand-in leaves them as they are.
"""

import torch

__all__ = ["MessagePassing", "softmax"]

if _lacks_script := not hasattr(torch.jit, "script"):
    vars(torch.jit)["script"] = lambda source: source
try:
    from torch_geometric.nn import MessagePassing
    from torch_geometric.utils import softmax
finally:
    if _lacks_script:
        del vars(torch.jit)["script"]
