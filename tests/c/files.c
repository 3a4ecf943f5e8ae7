/* Meshes from files. The fixtures are three unit cubes along x, of which the first is "iron core". */
#include "host.h"

#define DATA "tests/data/msh/"

static host read_host(const char *path, int base, int n_regions, const char *const *regions) {
    hss_mesh *mesh;
    OK(hss_mesh_read(path, n_regions, regions, OPTIONS(mesh, .index_base = base), &mesh));
    grid g = {.base = base, .n_vertices = count(mesh, 0), .n_cells = count(mesh, 3)};
    OK(hss_mesh_coordinates(mesh, g.xyz = NEW(double, 3 * g.n_vertices)));
    OK(hss_mesh_cells(mesh, 8, g.cells = NEW(int32_t, 8 * g.n_cells)));
    OK(hss_mesh_cell_types(mesh, g.types = NEW(int32_t, g.n_cells)));
    OK(hss_mesh_cell_tags(mesh, g.tags = NEW(int32_t, g.n_cells)));
    /* The arrays make the same mesh, so the copy's lists serve for the file's. */
    hss_mesh_options options = options_for(&g);
    options.nodes_per_cell = 8;
    host h = open_with(g, options, NULL);
    close_host(&h);
    OK(hss_tree_build(h.mesh = mesh, NULL, &h.tree));
    CHECK(fabs(volume(&h, on_faces(&h, GET(hss_mesh_boundary, mesh), 0)) - (n_regions == 1 ? 2 : 3)) < 1e-9);
    return h;
}

static int32_t tag_of(const host *h, int dimension, const char *name) {
    int32_t tag = -1;
    OK(hss_mesh_group_tag(h->mesh, dimension, name, &tag));
    return tag;
}

static void check_groups(const host *h) {
    CHECK(tag_of(h, 3, "air") == 2 && tag_of(h, 2, "floor") == 4);
    CHECK(tag_of(h, 1, "wire") == 5 && tag_of(h, 3, "7") == 7);
    double *core = dense(h, GET(hss_mesh_group, h->mesh, 3, 1), 0, h->g.n_cells), area = 0;
    for (int c = 0; c < h->g.n_cells; c++) CHECK(core[c] == (h->g.types[c] == HSS_CELL_HEXAHEDRON));
    double *floor = on_faces(h, GET(hss_mesh_group, h->mesh, 2, 4), 0);
    for (int f = 0; f < h->n_faces; f++) area += fabs(floor[f] * normal(h, f)[2]);
    CHECK(fabs(area - 3) < 1e-9);
    hss_batch wire = GET(hss_mesh_group, h->mesh, 1, 5);
    const int32_t *ends = &h->edges[2 * (wire.indices[0] - h->g.base)];
    CHECK(n_terms(wire) == 1 && point(&h->g, ends[1])[1] - point(&h->g, ends[0])[1] == wire.coefficients[0]);

    hss_tree *tree;
    int32_t tag;
    OK(hss_tree_build(h->mesh, OPTIONS(tree, .n_gamma_groups = 1, .gamma_groups = I32(4)), &tree));
    CHECK(has_betti(tree, 0, 0, 0) && has_betti(h->tree, 1, 0, 0));
    hss_tree_destroy(tree);
    FAILS(ARGUMENT, hss_mesh_group_tag(h->mesh, 3, "copper", &tag), "copper");
    FAILS(ARGUMENT, hss_mesh_group_tag(h->mesh, 3, "air", NULL), "is NULL");
}

/* Writes text to a new file, reads that, and removes it. */
static hss_status read_text(const char *text, size_t length, int base, hss_mesh **mesh) {
    char path[] = "/tmp/hss-test-XXXXXX";
    int file = mkstemp(path);
    CHECK(file >= 0 && write(file, text, length) == (ssize_t)length && close(file) == 0);
    hss_status status = hss_mesh_read(path, 0, NULL, OPTIONS(mesh, .index_base = base), mesh);
    CHECK(unlink(path) == 0);
    if (status == HSS_ERROR_IO) SAYS("%s", path);
    return status;
}

#define HEAD \
    "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n4\n10 0 0 0\n20 1 0 0\n30 0 1 0\n5000000000 0 0 1\n$EndNodes\n"

static void check_text(int base) {
    const char whole[] = HEAD "$Elements\n1\n77 4 1 1 10 20 30 5000000000\n$EndElements\n";
    const char periodic[] = HEAD "$Elements\n1\n77 4 1 1 10 20 30 5000000000\n$EndElements\n$Periodic\n1\n"
                                 "0 1 2\n1\n10 20\n$EndPeriodic\n";
    const char flat[] = HEAD "$Elements\n1\n77 4 1 1 10 20 30 20\n$EndElements\n";
    hss_mesh *mesh;
    for (int is_periodic = 0; is_periodic < 2; is_periodic++) {
        const char *text = is_periodic ? periodic : whole;
        int64_t nodes[4], element;
        int32_t ignored = -1;
        OK(read_text(text, strlen(text), base, &mesh));
        OK(hss_mesh_file_tags(mesh, nodes, NULL));
        OK(hss_mesh_file_tags(mesh, NULL, &element));
        OK(hss_mesh_periodic_ignored(mesh, &ignored));
        CHECK(SAME(nodes, I64(10, 20, 30, 5000000000), 4) && element == 77 && ignored == is_periodic);
        hss_mesh_destroy(mesh);
    }
    FAILS(MESH, read_text(flat, strlen(flat), base, &mesh), "element 77");
    SAYS("node 20");
    for (size_t length = 0; length + 1 < strlen(whole); length++)
        CHECK(read_text(whole, length, base, &mesh) == HSS_ERROR_IO && mesh == NULL);
}

int main(void) {
    begin();
    const char *const paths[] = {DATA "22-text.msh", DATA "22-binary.msh", DATA "41-text.msh", DATA "41-binary.msh"};
    for (int base = 0; base < 2; base++) {
        for (int k = 0; k < LENGTH(paths); k++) {
            host whole = read_host(paths[k], base, 0, NULL);
            host air = read_host(paths[k], base, 1, (const char *[]){"air"});
            host both = read_host(paths[k], base, 2, (const char *[]){"2", "iron core"});
            CHECK(air.g.n_cells == whole.g.n_cells - 1 && both.g.n_cells == whole.g.n_cells);
            check_groups(&whole);

            hss_mesh *mesh;
            int32_t *own = scrambled(whole.edges, whole.n_edges, 2, base);
            hss_mesh_options *options = OPTIONS(mesh, .index_base = base, .n_edges = whole.n_edges, .edges = own);
            OK(hss_mesh_read(paths[k], 0, NULL, options, &mesh));
            OK(hss_mesh_edges(mesh, whole.edges));
            CHECK(SAME(whole.edges, own, 2 * whole.n_edges));
            hss_mesh_destroy(mesh);
            close_host(&whole), close_host(&air), close_host(&both);
        }
        check_text(base);
    }
    hss_mesh *mesh;
    FAILS(IO, hss_mesh_read(DATA "missing.msh", 0, NULL, NULL, &mesh), "missing.msh");
    FAILS(IO, hss_mesh_read(DATA, 0, NULL, NULL, &mesh), DATA);
    FAILS(ARGUMENT, hss_mesh_read(paths[0], 1, (const char *[]){"copper"}, NULL, &mesh), "copper");
    FAILS(ARGUMENT, hss_mesh_read(paths[0], -1, NULL, NULL, &mesh), "n_regions is -1");
    return end();
}
