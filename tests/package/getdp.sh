#!/usr/bin/env bash
# Runs the GetDP example with the given command, and again with one whose thick cut has an edge turned round.
source "$(dirname "$0")/common.sh"

example=$checkout/cli/examples/getdp/compare_cuts.py
python3 "$example" "$1"

# The cut's edges are the last elements of the output, which is the last argument.
cat >"$scratch/spoilt" <<END
#!/usr/bin/env bash
"$(realpath "$1")" "\$@" || exit
sed -zEi 's/ ([0-9]+) ([0-9]+)(\n\\\$EndElements)/ \2 \1\3/' "\${@: -1}"
END
chmod +x "$scratch/spoilt"
refused "different inductances" python3 "$example" "$scratch/spoilt"
