#!/usr/bin/env bash
# Builds each example as a project of its own against the hss in the given prefix, and runs it.
# An example fails by itself if its answer is wrong, which spoilt results then show.
# Further arguments choose examples.
source "$(dirname "$0")/common.sh"

prefixes="$1;$checkout/target/mfem/mfem/external/ser"
shift
cp -r "$checkout"/examples-* "$scratch/"
cd "$scratch"

(($#)) || set -- $(dirname examples-*/*/CMakeLists.txt)
for example; do
    echo "== $example"
    build "$example" "$example/build" -DCMAKE_PREFIX_PATH="$prefixes" -DCMAKE_BUILD_TYPE=Release
    mapfile -t programs < <(find "$example/build" -maxdepth 1 -type f -executable)
    ((${#programs[@]})) || fail "$example built no program"
    for program in "${programs[@]}"; do
        "$program" || fail "$program"
        notices_spoilt_results "$program"
    done
    if [[ $example == examples-c/petsc || $example == examples-fortran/mpi ]]; then
        mpirun --oversubscribe -n 2 "${programs[0]}" </dev/null || fail "$example on two ranks"
    elif [[ $example == examples-fortran/mumps ]]; then
        FFLAGS= build "$example" "$example/static" -DCMAKE_PREFIX_PATH="$prefixes" -DSTATIC=ON
        [[ $(readelf --dynamic "$example/static/wire") != *NEEDED* ]] || fail "$example is not static"
        quietly "$example/static/wire"
    fi
done
