#!/usr/bin/env bash
# Installs a wheel, and then the checkout from a git URL, into new virtual environments, and runs the README's lines.
wheel=$(realpath "$1")
source "$(dirname "$0")/../../tests/package/common.sh"
cd "$scratch"

sed -n '/^```python$/,/^```$/{/^```/!p}' "$checkout/README.md" >readme.py
wanted=$(sed -n 's/^print(.*)  # //p' readme.py)

# try NAME REQUIREMENT
try() {
    echo "pip: $1"
    python3 -m venv "$1"
    quietly "$1/bin/pip" install "$2"
    [[ $("$1/bin/python" -I readme.py) == "${wanted:?}" ]] || fail "the README's lines do not print $wanted"
    quietly "$1/bin/hss" info "$checkout/tests/data/msh/41-text.msh"
}

[[ $wheel == */hss_fem-*-abi3-* ]] || fail "$wheel is no abi3 wheel of hss-fem"
try wheel "$wheel"

# What is tested here is the route, so the optimiser's minutes are saved.
export CARGO_PROFILE_RELEASE_OPT_LEVEL=0
try git "git+file://$checkout@$(git -C "$checkout" rev-parse HEAD)"
