# `make demo` shows hss at work and `make test` runs every check. Each part of the tests is a target
# of its own, and installs what it lacks. To install hss itself, use CMake: see docs/linking.md.

C_WARNINGS := -Wall -Wextra -Wpedantic -Wshadow -Werror
link_hss = -L$1 -Wl,-rpath,'$(CURDIR)/$1' -lhss -lm
# The tests share one optimised build: that of `stage`, which is what users install.
LINK_HSS := $(call link_hss,target/cmake/lib)
VALGRIND := valgrind --quiet --error-exitcode=1 --leak-check=full
CBINDGEN := target/tools/bin/cbindgen --quiet --config cbindgen.toml
GENERATORS := $(wildcard scripts/bindings/to_*.py) scripts/limits.py
VENV := target/venv/bin
# Where the package tests and the examples find an installed hss.
STAGE := $(CURDIR)/target/stage
SHARED_MESHES := ../shared/meshes

# Scripts that the tests start as `python3` get the packages of scripts/requirements.txt.
export PATH := $(CURDIR)/$(VENV):$(PATH):$(HOME)/.cargo/bin
export CARGO_TARGET_DIR := $(CURDIR)/target

TESTS := lint test-rust test-c test-cpp test-fortran test-abi test-demo test-docs test-command test-python test-getdp test-vtk test-package test-sources test-mpi test-examples test-elmer

.PHONY: build library stage demo paper pictures command-debug header abi bench bench-mpi bench-gmsh bench-python
.PHONY: check test test-pip $(TESTS) lint-workspace lint-rust lint-python lint-header
# The parts share cargo's lock and the installers, and each is parallel inside.
.NOTPARALLEL:

build: setup-compilers
	cargo build --release --locked --workspace

library: setup-compilers
	cargo build --release --locked --package hss

setup-%:
	@scripts/setup.sh $*

# The command is left to tests/package/sources.sh, which builds it without the slow optimiser.
stage: setup-compilers setup-system
	cmake -S . -B target/cmake --log-level=WARNING -DHSS_BUILD_COMMAND=OFF
	cmake --build target/cmake
	rm -rf '$(STAGE)'
	cmake --install target/cmake --prefix '$(STAGE)'

# make demo [MESH=file.msh [REGION=tag or name]]
demo: target/demo
	target/demo -o target/demo.vtk $(if $(MESH),'$(MESH)') $(if $(REGION),'$(REGION)')

target/demo: LINK_HSS := $(call link_hss,target/release)
target/demo: | library
target/c-tests/demo: | stage
target/demo target/c-tests/demo: $(wildcard examples-c/demo/*.[ch]) include/hss.h
	@mkdir -p $(@D)
	$(CC) -std=c99 -O2 $(C_WARNINGS) -Iinclude $(filter %.c,$^) -o $@ $(LINK_HSS)

# make bench [FILTER=word]: the targets for speed, memory and size, as ratios from one run. `cargo bench` gives times.
bench: setup-compilers setup-system setup-python
	cargo bench --locked --package hss-benches --bench targets -- $(FILTER)

# make bench-gmsh [FILTER=word] [GMSH=no]: the zoo's bases, checked and beside Gmsh's, with a plot in target/times.svg.
bench-gmsh: setup-system python-release
	PYTHONPATH=target/python-release $(VENV)/python benches/zoo/compare.py --plot target/times.svg \
		$(if $(filter no,$(GMSH)),--without-gmsh) $(FILTER)

# make bench-python [MESHES=names]: from cells to a basis, in Python over C.
bench-python: setup-system python-release library
	$(CC) -std=c99 -O2 $(C_WARNINGS) -Iinclude benches/zoo/from_c.c -o target/from_c $(LINK_HSS)
	PYTHONPATH=target/python-release $(VENV)/python benches/zoo/from_python.py target/from_c $(MESHES)

# make bench-mpi [FILTER=word]: each rank's bytes, CPU time and memory, with threads for ranks.
bench-mpi: setup-compilers setup-system setup-python
	cargo bench --locked --package hss-benches --bench ranks -- $(FILTER)

# The paper's five benchmarks, with its two tables beside ours.
paper: setup-compilers setup-system setup-python
	$(VENV)/python benches/paper/meshes.py target/paper
	HSS_PAPER_MESHES='$(CURDIR)/target/paper' cargo bench --locked --package hss-benches --bench paper

pictures: setup-system setup-python command-debug
	$(VENV)/python scripts/pictures.py target/debug/hss docs/img

header: setup-compilers setup-cbindgen
	$(CBINDGEN) --output target/declarations.h
	python3 scripts/reference.py target/declarations.h
	set -e; for script in $(GENERATORS); do python3 $$script; done

# Adds what is new in the headers and in the Fortran modules to the lists that can never shrink.
abi: setup-python
	$(VENV)/python tests/abi/check.py --append
	$(VENV)/python tests/abi/fortran.py --append
	$(VENV)/python tests/abi/cpp.py --append

# These need no optimised library, so they run beside the others, and their output comes last.
DEBUG_TESTS := lint test-rust test-command test-python test-getdp test-vtk test-sources

# A part that leaves something out says so in a line that starts with "skipped: ".
test: setup-compilers setup-system setup-python
	@$(MAKE) $(DEBUG_TESTS) >target/debug-tests.log 2>&1 & beside=$$!; \
		{ $(MAKE) $(filter-out $(DEBUG_TESTS),$(TESTS)) 2>&1; echo $$? >target/linked-tests.status; } | \
			tee target/linked-tests.log; \
		wait $$beside; debug=$$?; cat target/debug-tests.log; exit $$(($$(cat target/linked-tests.status) || debug))
	@echo "All tests passed. These were skipped:"
	@sed -n 's/.*skipped: /  /p' target/debug-tests.log target/linked-tests.log | sort -u
	@echo "  test-pip, which is too slow; run it by itself"

# The quick check of the Rust code: its layers, its style, and the laws.
check: lint-workspace
	cargo test --locked --workspace --exclude hss-benches --test laws

lint-workspace: setup-compilers
	python3 tests/layers.py
	cargo fmt --all --check
	cargo clippy --locked --workspace --lib --bins --tests --bench '*' --features hss-python/extension -- -D warnings

lint: lint-rust lint-python lint-header

lint-rust: setup-system lint-workspace
	cargo fmt --manifest-path tests/fuzz/Cargo.toml --check
	cargo clippy --manifest-path tests/fuzz/Cargo.toml --no-default-features -- -D warnings
	RUSTDOCFLAGS='-D warnings' cargo doc --locked --workspace --no-deps

lint-python: setup-python
	$(VENV)/ruff check
	$(VENV)/ruff format --check
	$(VENV)/mypy

lint-header: setup-compilers setup-system setup-cbindgen
	$(CBINDGEN) --output target/declarations.h
	python3 scripts/reference.py target/declarations.h --check
	set -e; for script in $(GENERATORS); do python3 $$script --check; done
	$(CC) -std=c99 $(C_WARNINGS) -fsyntax-only -x c include/hss.h
	$(CXX) -std=c++17 $(C_WARNINGS) -fsyntax-only -x c++ include/hss.h
	$(CXX) -std=c++20 $(C_WARNINGS) -Wconversion -Wsign-conversion -Wold-style-cast -fsyntax-only -x c++ include/hss.hpp

test-rust: setup-compilers setup-system setup-python
	cargo test --locked --workspace --exclude hss-benches

C_TESTS := $(patsubst tests/c/%.c,target/c-tests/%,$(wildcard tests/c/*.c))

target/c-tests/%: tests/c/%.c $(wildcard tests/c/*.h) include/hss.h | stage
	@mkdir -p $(@D)
	$(CC) -std=c99 -O1 -g -pthread $(C_TEST_FLAGS) $(C_WARNINGS) -Iinclude $< -o $@ $(LINK_HSS)

target/c-tests/workers: C_TEST_FLAGS := -fopenmp

# Valgrind ignores floating-point traps, so the C and Fortran tests run without it too.
test-c: setup-system $(C_TESTS)
	@set -e; for program in $(C_TESTS); do echo $$program; $$program; done
	@set -e; for program in $(filter-out %/floating_point %/workers,$(C_TESTS)); do \
		echo "valgrind $$program"; $(VALGRIND) $$program; done

# Without optimisation, so that coverage.py can see which inline functions are called.
CPP_FLAGS := -std=c++17 -O0 -g $(C_WARNINGS) -Iinclude
CPP_TESTS := $(patsubst tests/cpp/%.cpp,target/cpp-tests/%,$(wildcard tests/cpp/*.cpp))

target/cpp-tests/%: tests/cpp/%.cpp tests/cpp/support.hpp include/hss.hpp include/hss.h | stage
	@mkdir -p $(@D)
	$(CXX) $(CPP_FLAGS) $(filter %.cpp %.o,$^) -o $@ $(LINK_HSS)

target/cpp-tests/ranks: private CXX := mpicxx
target/cpp-tests/ranks: target/cpp-tests/hss_mpi.o
target/cpp-tests/hss_mpi.o: mpi/hss_mpi.c include/hss_mpi.h include/hss.h
	@mkdir -p $(@D)
	mpicc -std=c99 $(C_WARNINGS) -Iinclude -c $< -o $@

test-cpp: setup-system $(CPP_TESTS)
	python3 tests/cpp/coverage.py $(CPP_TESTS)
	@set -e; for program in $(filter-out %/ranks,$(CPP_TESTS)); do echo "valgrind $$program"; $(VALGRIND) $$program; done
	tests/cpp/ranks.sh target/cpp-tests/ranks

FORTRAN := gfortran -std=f2008 -Wall -Wextra -Wpedantic -Wimplicit-interface -Werror -Jtarget/fortran-tests
FORTRAN_TESTS := $(patsubst tests/fortran/%.f90,target/fortran-tests/%,$(wildcard tests/fortran/test_*.f90))

target/fortran-tests/hss.o: $(wildcard fortran/hss*)
	@mkdir -p $(@D)
	$(FORTRAN) -fsyntax-only -fdefault-integer-8 -fdefault-real-8 fortran/hss.f90
	$(FORTRAN) -O2 -g -fcheck=all -c fortran/hss.f90 -o $@

target/fortran-tests/support.o: tests/fortran/support.f90 target/fortran-tests/hss.o
	$(FORTRAN) -g -fcheck=bounds -fopenmp -c $< -o $@

target/fortran-tests/test_%: tests/fortran/test_%.f90 target/fortran-tests/support.o | stage
	$(FORTRAN) -g -fcheck=bounds -ffpe-trap=invalid,zero,overflow -fopenmp $^ $(@D)/hss.o -o $@ $(LINK_HSS)

# OpenMP's threads outlive the program, which valgrind calls a possible leak.
test-fortran: setup-system $(FORTRAN_TESTS)
	python3 tests/fortran/bindings.py target/fortran-tests
	@set -e; for program in $(FORTRAN_TESTS); do echo $$program; $$program; OMP_WAIT_POLICY=passive \
		$(VALGRIND) --show-leak-kinds=definite --errors-for-leak-kinds=definite $$program; done

test-abi: setup-python stage
	$(VENV)/python tests/abi/check.py --library target/cmake/lib/libhss.so
	$(VENV)/python tests/abi/fortran.py
	$(VENV)/python tests/abi/cpp.py

test-demo: target/c-tests/demo setup-python
	tests/package/demo.sh $< $(SHARED_MESHES)

# `cargo test` has built most of this already.
command-debug: setup-compilers
	cargo build --locked --workspace --bin hss

test-command: setup-system setup-python command-debug
	HSS=target/debug/hss $(VENV)/python -m unittest discover --start-directory cli/tests

# python-dev and python-release build the wheel in that profile, and install it into a folder of that name in target/.
python-%: setup-compilers setup-python
	rm -rf target/$@ target/wheel-$*
	$(VENV)/maturin build --locked --quiet --profile $* --compatibility linux --compression-method stored --out target/wheel-$*
	$(VENV)/pip install --quiet --disable-pip-version-check --no-deps --target target/$@ target/wheel-$*/*.whl

test-python: setup-system command-debug python-dev
	PYTHONPATH='$(CURDIR)/target/python-dev' $(VENV)/python -m unittest discover --start-directory python/tests

# Too slow for `make test`: the optimised wheel and a git URL, each in a new virtual environment.
test-pip: setup-system python-release
	python/tests/pip.sh target/wheel-release/*.whl

test-getdp: setup-system setup-python command-debug
	tests/package/getdp.sh target/debug/hss

test-vtk: setup-system setup-python setup-vtk command-debug
	@set -e; for vtk in target/vtk/*; do PYTHONPATH=$$vtk $(VENV)/python tests/package/vtk_cells.py target/debug/hss; done

# The C, C++ and Fortran in the README and the docs, as it stands there.
test-docs: stage target/fortran-tests/hss.o
	rm -rf target/docs && mkdir target/docs
	python3 tests/docs/run.py target/docs "$(CC) -std=c99 -O1 $(C_WARNINGS) -Iinclude" "$(CXX) $(CPP_FLAGS)" \
		"$(FORTRAN) -fcheck=bounds -Impi" "$(LINK_HSS)" target/fortran-tests/hss.o

test-package: stage
	tests/package/installed.sh '$(STAGE)' '$(CURDIR)'/target/cmake/cargo/*/release/libhss.a

test-sources: setup-compilers setup-system
	tests/package/sources.sh

test-mpi: stage
	tests/mpi/run.sh '$(STAGE)'

test-examples: stage setup-mfem
	tests/package/examples.sh '$(STAGE)'
	tests/package/mfem.sh '$(STAGE)'

test-elmer:
	@if command -v elmerf90 >/dev/null; then $(MAKE) stage setup-python && tests/package/elmer.sh '$(STAGE)'; \
	else echo "skipped: test-elmer, since elmerf90 is not on the path"; fi
