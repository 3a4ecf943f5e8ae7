// A ring of wire in a box of air. Lengths are in metres.
SetFactory("OpenCASCADE");
radius = 0.1;
wire = 0.02;
half = 0.5;

Torus(1) = {0, 0, 0, radius, wire};
Box(2) = {-half, -half, -half, 2 * half, 2 * half, 2 * half};
BooleanFragments{ Volume{1, 2}; Delete; }{}

corner() = Point In BoundingBox{0.9 * half, 0.9 * half, 0.9 * half, 2 * half, 2 * half, 2 * half};
Physical Volume("air", 1) = {2};
Physical Volume("ring", 2) = {1};
Physical Point("ground", 3) = {corner(0)};

Mesh.MeshSizeFromCurvature = 12;
Mesh.MeshSizeMax = half / 4;
