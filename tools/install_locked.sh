#!/usr/bin/env bash
# Installs into .venv at the locked versions, with as little of CUDA as this machine needs.
# Its arguments are those of `uv pip install`. docs/install.md describes TORCH and TORCH_INDEX.
set -euo pipefail
export VIRTUAL_ENV="$PWD/.venv" PATH="$PWD/.venv/bin:$PATH"
install=(uv pip install --compile-bytecode --constraints requirements.lock)

case "${TORCH:-auto}" in
auto) if [[ "$(uname)" != Linux ]] || nvidia-smi --list-gpus &>/dev/null; then exec "${install[@]}" "$@"; fi ;;
cuda) exec "${install[@]}" "$@" ;;
cpu) ;;
*) echo "TORCH must be auto, cpu or cuda, not $TORCH" >&2 && exit 2 ;;
esac

index="${TORCH_INDEX:-https://download.pytorch.org/whl/cpu}"
cpu_build=("${install[@]}" --no-deps --default-index "$index" torch)
if UV_HTTP_RETRIES=0 "${cpu_build[@]}" --dry-run &>/dev/null; then
    "${cpu_build[@]}"
else
    echo "PyTorch's CPU build could not be had from $index, so its larger build is installed." >&2
fi

if [[ "$(uv pip show torch 2>/dev/null)" == *+cpu* ]]; then
    # nvidia-ml-py is DVCLive's, and is small.
    left_out="$(grep -Eo '^(cuda-[^=]*|nvidia-[^=]*|triton)' requirements.lock | grep -vx nvidia-ml-py)"
    exec "${install[@]}" --excludes <(echo "$left_out") "$@"
fi

# The usual build links the rest of CUDA, and cannot be imported without it.
unlinked=(cuda-bindings cuda-pathfinder nvidia-cuda-cccl nvidia-cusolver nvidia-nvtx triton)
"${install[@]}" --excludes <(printf '%s\n' "${unlinked[@]}") "$@"
python -c 'import torch' || "${install[@]}" "$@"
