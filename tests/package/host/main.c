/* A host that needs hss to work, to report errors, and to leave the C library's maths alone. */
#include <errno.h>
#include <hss.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#define EXPECT(condition)                                       \
    if (!(condition)) {                                         \
        fprintf(stderr, "line %d: %s\n", __LINE__, #condition); \
        return 1;                                               \
    }

#ifdef WITH_OTHER_LIBRARY
int other_catches_a_panic(void);
#endif

int main(void) {
    char version[64];
    snprintf(version, sizeof version, "%d.%d.%d", HSS_VERSION_MAJOR, HSS_VERSION_MINOR, HSS_VERSION_PATCH);
    EXPECT(strcmp(version, hss_version()) == 0);

    const int32_t cells[] = {0, 1, 2, 3, 1, 2, 3, 4};
    int64_t betti[3];
    hss_mesh *mesh;
    hss_tree *tree;
    EXPECT(hss_mesh_create(3, NULL, 2, cells, NULL, &mesh) == HSS_ERROR_ARGUMENT);
    EXPECT(strlen(hss_last_error()) > 0);
    EXPECT(hss_mesh_create(5, NULL, 2, cells, NULL, &mesh) == HSS_OK);
    EXPECT(hss_tree_build(mesh, NULL, &tree) == HSS_OK);
    EXPECT(hss_tree_betti(tree, betti) == HSS_OK);
    EXPECT(betti[0] == 1 && betti[1] == 0 && betti[2] == 0);
    hss_tree_destroy(tree);
    hss_mesh_destroy(mesh);

    /* Rust's runtime has functions of these names, which do not set errno. */
    volatile double negative = -1, zero = 0;
    errno = 0;
    EXPECT(isnan(sqrt(negative)) && errno == EDOM);
    errno = 0;
    EXPECT(isnan(fmod(negative, zero)) && errno == EDOM);

#ifdef WITH_OTHER_LIBRARY
    EXPECT(other_catches_a_panic());
#endif
    printf("hss %s\n", version);
    return 0;
}
