// Runs each block of docs/cpp.md on a bar through a plate.
#include "../cpp/support.hpp"

#include <chrono>

enum { AIR = 1, COIL = 2 };
const double current = 5;

// The current through the bar, from a field on the edges.
double ampere(const Reals &field) { return sum_over(PLATE.square(PLATE.mesh(), 1, 1)[0], field); }

Reals source_within(std::chrono::hours time) {
    const auto deadline = std::chrono::steady_clock::now() + time;
    const hss::Tree tree(PLATE.mesh());
    Reals t;
#include "cpp-2.cpp"
    return t;
}

int main() {
    const auto &xyz = PLATE.xyz;
    const auto &tags = PLATE.cell_tags;
    auto cells = PLATE.cells;
    // Into Gmsh's order.
    for (auto &cell : cells) {
        std::swap(cell[2], cell[3]);
        std::swap(cell[6], cell[7]);
    }
#include "cpp-1.cpp"
    REQUIRE(ampere(h) == current);
    REQUIRE(near({ampere(source_within(std::chrono::hours(1)))}, {current}));
    REQUIRE(source_within(std::chrono::hours(-1)).empty());
}
