# shellcheck shell=bash

# Usage: build PRESET [OPTIONS OF cmake --build]
# Configures and builds a preset, and shows only what the tools complain of. Warnings are errors
# only if the environment has VSERDES_WERROR=ON.
build() {
    cmake --preset "$1" -DVSERDES_WERROR="${VSERDES_WERROR:-OFF}" >/dev/null
    cmake --build --preset "$@" | { grep -vE '^(\[[0-9]+/[0-9]+\]|ninja: no work)' || true; }
}
