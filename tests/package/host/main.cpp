// The same program, with both headers read as C++.
#include <hss.hpp>

#include "main.c"
