// The same program, with the header read as C++.
#include "main.c"
