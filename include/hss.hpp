// hss for C++17: cuts, thick cuts, source fields and vector potentials on finite-element meshes. Link with hss::hss.
//
//     const hss::Mesh mesh(xyz, cells, hss::MeshOptions().cell_tags(tags));
//     const hss::Tree tree(mesh, hss::TreeOptions().regions({air}));
//     const hss::Chains cuts = tree.basis().cuts();
//
// - Each call of hss.h is a method of its first handle, without the prefix. hss.h says what it computes.
// - Indices and offsets start at 0, and rows are padded with -1. Results are flat, with the last index running fastest.
// - No array reaches C before its length has been checked. A failure is an hss::Error.
// - An exception from a callback ends the call, and reaches its caller.
// - A handle never changes. Copies share it, threads may use it at once, and the last copy frees it.
//
// Generated from src/ffi with `make header`. The hand-written part is scripts/bindings/core.hpp.in.
#ifndef HSS_HPP
#define HSS_HPP

#if __cplusplus < 201703L
#error "hss.hpp needs C++17. Older programs can use hss.h."
#endif

#include "hss.h"

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <exception>
#include <functional>
#include <initializer_list>
#include <iterator>
#include <limits>
#include <list>
#include <memory>
#include <new>
#include <optional>
#include <stdexcept>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

namespace hss {

// A failure. what() names the cause and the culprit.
class Error : public std::runtime_error {
public:
    Error(hss_status_code code, const std::string &message, hss_reason why = HSS_REASON_NONE)
        : std::runtime_error(message), status_(code), reason_(why) {}

    // One of HSS_ERROR_*.
    hss_status_code status() const noexcept { return status_; }

    // Why the status is HSS_ERROR_UNSUPPORTED.
    hss_reason reason() const noexcept { return reason_; }

private:
    hss_status_code status_;
    hss_reason reason_;
};

// An edge, a face or a corner, taken a whole number of times.
struct Term {
    int32_t index;
    int32_t coefficient;

    friend bool operator==(Term a, Term b) { return a.index == b.index && a.coefficient == b.coefficient; }
    friend bool operator!=(Term a, Term b) { return !(a == b); }
};

// A sum of terms, such as a cut or a loop.
using Chain = std::vector<Term>;
using Chains = std::vector<Chain>;

using SurfaceReport = hss_surface_report;

// Gives the current density at a point in a cell or on its faces. It is called on the caller's thread only.
using Density = std::function<std::array<double, 3>(int32_t cell, const std::array<double, 3> &point)>;

// The version of the linked library, such as "1.2.3".
inline std::string version() { return hss_version(); }

// This thread's warnings, one a line, or "". See hss_last_warning.
inline std::string last_warning() { return hss_last_warning(); }

// An array that a call reads: any range of numbers or of rows of numbers, a list in braces, or {pointer, length}.
// Contiguous numbers of the type T are read in place, and must outlive the Input. Others are converted.
template <class T>
class Input {
public:
    // An array that is left out.
    Input() = default;

    Input(const T *start, std::size_t length) { view(start, length); }

    Input(std::initializer_list<T> numbers) { keep(numbers); }

    template <class Range, class = decltype(std::begin(std::declval<const Range &>()))>
    Input(const Range &range) {
        if constexpr (is_contiguous<Range>(0)) {
            view(std::data(range), static_cast<std::size_t>(std::size(range)));
        } else {
            std::vector<T> numbers;
            for (const auto &item : range) append(numbers, item);
            keep(std::move(numbers));
        }
    }

    // Null if the array is left out.
    const T *data() const { return data_; }
    int64_t size() const { return size_; }

    // The length of the rows that it came in: 0 without rows, and -1 if they differ.
    int64_t width() const { return width_; }

    // The same array, with its own copy of the numbers.
    Input owned() const {
        Input copy = *this;
        if (data_ && !kept_) copy.keep(std::vector<T>(data_, data_ + size_));
        return copy;
    }

private:
    template <class Range, class Start = decltype(std::data(std::declval<const Range &>()))>
    static constexpr bool is_contiguous(int) {
        return std::is_same_v<Start, const T *>;
    }

    template <class Range>
    static constexpr bool is_contiguous(long) {
        return false;
    }

    void view(const T *start, std::size_t length) {
        static const T nowhere{};
        if (length > 0 && !start) throw Error(HSS_ERROR_ARGUMENT, "an array has a length, but its pointer is null");
        data_ = length > 0 ? start : &nowhere;
        size_ = static_cast<int64_t>(length);
    }

    void keep(std::vector<T> numbers) {
        kept_ = std::make_shared<const std::vector<T>>(std::move(numbers));
        view(kept_->data(), kept_->size());
    }

    template <class Item>
    void append(std::vector<T> &numbers, const Item &item) {
        if constexpr (std::is_enum_v<Item>) {
            append(numbers, static_cast<int64_t>(item));
        } else if constexpr (std::is_arithmetic_v<Item>) {
            static_assert(std::is_floating_point_v<T> || std::is_integral_v<Item>, "hss needs whole numbers here");
            numbers.push_back(static_cast<T>(item));
            if constexpr (std::is_integral_v<T> && !std::is_same_v<Item, bool>) {
                if (static_cast<Item>(numbers.back()) != item || (numbers.back() > 0) != (item > 0)) {
                    throw Error(HSS_ERROR_OVERFLOW, "the number " + std::to_string(item) + " is too large for hss");
                }
            }
        } else {
            const std::size_t before = numbers.size();
            for (const auto &inner : item) append(numbers, inner);
            const auto length = static_cast<int64_t>(numbers.size() - before);
            width_ = width_ == 0 || width_ == length ? length : -1;
        }
    }

    const T *data_ = nullptr;
    int64_t size_ = 0;
    int64_t width_ = 0;
    std::shared_ptr<const std::vector<T>> kept_;
};

// Programs have no use for this part, and it may change.
namespace detail {

using Progress = std::function<bool(hss_stage, double)>;

template <class Callback>
Progress progress_of(Callback callback) {
    if constexpr (std::is_void_v<std::invoke_result_t<Callback &, hss_stage, double>>) {
        return [inner = std::move(callback)](hss_stage stage, double share) mutable {
            inner(stage, share);
            return false;
        };
    } else {
        return callback;
    }
}

inline void check(hss_status status) {
    if (status == HSS_OK) return;
    throw Error(static_cast<hss_status_code>(status), hss_last_error(), static_cast<hss_reason>(hss_last_reason()));
}

// Each # in `text` stands for the next of `numbers`.
[[noreturn]] inline void refuse(const char *name, std::string text, std::initializer_list<int64_t> numbers) {
    for (const int64_t number : numbers) text.replace(text.find('#'), 1, std::to_string(number));
    throw Error(HSS_ERROR_ARGUMENT, name + (" " + text));
}

// The number of entries in an array of these extents.
inline std::size_t entries(const char *name, std::initializer_list<int64_t> extents) {
    int64_t product = 1;
    for (const int64_t extent : extents) {
        if (extent < 0) refuse(name, "cannot have the extent #", {extent});
        if (extent > 0 && product > std::numeric_limits<int64_t>::max() / 64 / extent) throw std::bad_alloc();
        product *= extent;
    }
    return static_cast<std::size_t>(product);
}

template <class T>
void check_width(const char *name, const Input<T> &array, int64_t width) {
    if (array.width() != 0 && array.width() != width) refuse(name, "has rows that are not of # entries", {width});
}

// `rule` puts the extents into words.
template <class T>
void check_size(const char *name, const Input<T> &array, std::initializer_list<int64_t> extents, const char *rule) {
    const auto wanted = static_cast<int64_t>(entries(name, extents));
    if (array.size() != wanted) {
        refuse(name, std::string("has # entries, but must have #") + rule, {array.size(), wanted});
    }
    check_width(name, array, *std::prev(extents.end()));
}

// The array's one unknown extent, if the others multiply to `rest`.
template <class T>
int64_t extent(const char *name, const Input<T> &array, int64_t rest) {
    if (rest < 0 || (rest == 0 ? array.size() : array.size() % rest) != 0) {
        refuse(name, "has # entries, but must have a multiple of #", {array.size(), rest});
    }
    return rest == 0 ? 0 : array.size() / rest;
}

template <class T>
int64_t rows(const char *name, const Input<T> &array, int64_t width) {
    check_width(name, array, width);
    return extent(name, array, width);
}

// Offsets must span their array exactly. C checks that they never decrease before it reads that array.
inline void check_offsets(const char *name, const Input<int64_t> &offsets, int64_t size) {
    if (offsets.size() == 0) refuse(name, "has no offsets, but needs one more than it has rows", {});
    const int64_t first = offsets.data()[0];
    const int64_t last = offsets.data()[offsets.size() - 1];
    if (first != 0 || last != size) refuse(name, "needs offsets from 0 to #, not from # to #", {size, first, last});
}

inline void check_curves(const Input<double> &xyz, const Input<int64_t> &offsets, const Input<int32_t> &segments) {
    if (segments.data()) {
        check_offsets("segments", offsets, rows("segments", segments, 2));
    } else {
        check_offsets("xyz", offsets, rows("xyz", xyz, 3));
    }
}

inline const char *c_string(const char *name, const std::string &text) {
    if (text.find('\0') != std::string::npos) refuse(name, "has a null character", {});
    return text.c_str();
}

inline std::vector<const char *> c_strings(const char *name, const std::vector<std::string> &texts) {
    std::vector<const char *> starts;
    for (const std::string &text : texts) starts.push_back(c_string(name, text));
    return starts;
}

// Where C puts a new handle. It is freed unless it is passed on.
template <class T>
class Made {
public:
    explicit Made(void (*destroy)(T *)) : destroy_(destroy) {}
    Made(const Made &) = delete;
    Made &operator=(const Made &) = delete;
    ~Made() { destroy_(pointer_); }

    T **place() { return &pointer_; }
    std::shared_ptr<T> release() { return {std::exchange(pointer_, nullptr), destroy_}; }

private:
    T *pointer_ = nullptr;
    void (*destroy_)(T *);
};

inline Chains take_chains(Made<hss_chains> &made) {
    const std::shared_ptr<hss_chains> batch = made.release();
    int64_t n_chains = 0;
    int64_t n_terms = 0;
    check(hss_chains_size(batch.get(), &n_chains, &n_terms));
    std::vector<int64_t> offsets(entries("offsets", {n_chains + 1}));
    std::vector<int32_t> indices(entries("indices", {n_terms}));
    std::vector<int32_t> coefficients(indices.size());
    check(hss_chains_copy(batch.get(), offsets.data(), indices.data(), coefficients.data()));
    Chains chains(offsets.size() - 1);
    std::size_t k = 0;
    for (std::size_t i = 0; i < chains.size(); i++) {
        chains[i].resize(static_cast<std::size_t>(offsets[i + 1] - offsets[i]));
        for (Term &term : chains[i]) {
            term = {indices[k], coefficients[k]};
            k++;
        }
    }
    return chains;
}

// What C points to during one call, and the exception of a callback, which must not pass through C.
class Call {
public:
    // `ranks` is for a collective call on a mesh that is spread over ranks.
    explicit Call(const hss_communicator *ranks = nullptr) : ranks_(ranks) {}
    Call(const Call &) = delete;
    Call &operator=(const Call &) = delete;

    const hss_batch *lend(const Chains &chains) {
        Batch &batch = batches_.emplace_back();
        for (const Chain &chain : chains) {
            for (const Term term : chain) {
                batch.indices.push_back(term.index);
                batch.coefficients.push_back(term.coefficient);
            }
            batch.offsets.push_back(static_cast<int64_t>(batch.indices.size()));
        }
        batch.c = {static_cast<int64_t>(chains.size()), batch.offsets.data(), batch.indices.data(),
                   batch.coefficients.data()};
        return &batch.c;
    }

    hss_progress lend(const Progress &progress) {
        progress_ = &progress;
        return progress ? forward_progress : nullptr;
    }

    hss_density lend(const Density &density) {
        density_ = &density;
        return density ? forward_density : nullptr;
    }

    // Says that this rank's checks have passed, and throws if another's have not.
    void agree() {
        if (ranks_) check(hss_agree(std::exchange(ranks_, nullptr), HSS_OK, ""));
    }

    // For a handler: throws again. A failure that came before agree() becomes every rank's.
    [[noreturn]] void fail() {
        if (!ranks_) throw;
        try {
            throw;
        } catch (const Error &error) {
            check(hss_agree(ranks_, error.status(), error.what()));
        } catch (const std::exception &error) {
            check(hss_agree(ranks_, HSS_ERROR_MEMORY, error.what()));
        }
        throw;
    }

    // Takes what C has returned.
    void finish(hss_status status) const {
        if (thrown_) std::rethrow_exception(thrown_);
        check(status);
    }

private:
    struct Batch {
        std::vector<int64_t> offsets{0};
        std::vector<int32_t> indices;
        std::vector<int32_t> coefficients;
        hss_batch c{};
    };

    static int32_t forward_progress(int32_t stage, double share, void *data) noexcept {
        Call &call = *static_cast<Call *>(data);
        try {
            if (!call.thrown_) return (*call.progress_)(static_cast<hss_stage>(stage), share);
        } catch (...) {
            call.thrown_ = std::current_exception();
        }
        return 1;
    }

    static void forward_density(int32_t cell, const double *point, double *density, void *data) noexcept {
        Call &call = *static_cast<Call *>(data);
        // C ends the call at a value that is not finite.
        std::array<double, 3> value{std::numeric_limits<double>::infinity(), 0, 0};
        try {
            if (!call.thrown_) value = (*call.density_)(cell, {point[0], point[1], point[2]});
        } catch (...) {
            call.thrown_ = std::current_exception();
        }
        std::copy(value.begin(), value.end(), density);
    }

    const hss_communicator *ranks_;
    const Progress *progress_ = nullptr;
    const Density *density_ = nullptr;
    std::list<Batch> batches_;
    std::exception_ptr thrown_;
};

// What a handle knows beside its pointer: its ranks, if it has any, and the lengths by which its calls check arrays.
struct Known {
    std::shared_ptr<const hss_communicator> ranks;
    int64_t vertices = 0;
    int64_t edges = 0;
    int64_t faces = 0;
    int64_t cells = 0;
    // Of a tree: the counts before sheets opened the mesh, and the number of weights for cuts.
    int64_t given_vertices = 0;
    int64_t given_faces = 0;
    int64_t cut_weights = 0;
    // Of a basis.
    int64_t loops = 0;
    int64_t conductors = 0;
};

template <class T>
struct Handle : Known {
    std::shared_ptr<T> pointer;
};

inline int64_t count_entities(const Handle<hss_mesh> &mesh, int32_t dimension) {
    int64_t count = 0;
    check(hss_mesh_count(mesh.pointer.get(), dimension, &count));
    return count;
}

inline int64_t count_b1(const Handle<hss_tree> &tree) {
    int64_t betti[3] = {};
    check(hss_tree_betti(tree.pointer.get(), betti));
    return betti[1];
}

inline int64_t count_given_loops(const Handle<hss_tree> &tree, const std::optional<Chains> &loops) {
    return loops ? static_cast<int64_t>(loops->size()) : count_b1(tree);
}

// The least width that fits all cells. `needs` has an entry for each of HSS_CELL_*.
inline int32_t fit_width(const Handle<hss_mesh> &mesh, const std::array<int32_t, 6> &needs) {
    std::vector<int32_t> types(entries("types", {mesh.cells}));
    check(hss_mesh_cell_types(mesh.pointer.get(), types.data()));
    if (types.empty()) types.push_back(HSS_CELL_TETRAHEDRON);
    int32_t width = 0;
    for (const int32_t type : types) {
        width = std::max(width, needs.at(static_cast<std::size_t>(type - HSS_CELL_TRIANGLE)));
    }
    return width;
}

// Each of these takes a new handle over, with the one that it came from.
inline Handle<hss_mesh> measure(Made<hss_mesh> &made, const Known &source) {
    Handle<hss_mesh> mesh{source, made.release()};
    mesh.vertices = count_entities(mesh, 0);
    mesh.edges = count_entities(mesh, 1);
    mesh.faces = count_entities(mesh, 2);
    mesh.cells = count_entities(mesh, 3);
    return mesh;
}

inline Handle<hss_tree> measure(Made<hss_tree> &made, const Handle<hss_mesh> &mesh, const hss_tree_options &options) {
    const std::shared_ptr<hss_tree> pointer = made.release();
    Made<hss_mesh> opened(hss_mesh_destroy);
    check(hss_tree_mesh(pointer.get(), opened.place()));
    int32_t dimension = 0;
    check(hss_mesh_dimension(mesh.pointer.get(), &dimension));
    const bool has_only_faces = options.n_regions == 0 && options.n_region_faces + options.n_region_groups > 0;
    Handle<hss_tree> tree{measure(opened, mesh), pointer};
    tree.given_vertices = mesh.vertices;
    tree.given_faces = mesh.faces;
    tree.cut_weights = dimension == 2 || has_only_faces ? mesh.edges : mesh.faces;
    return tree;
}

inline Handle<hss_basis> measure(Made<hss_basis> &made, const Handle<hss_tree> &tree,
                                 const hss_basis_options &options) {
    Handle<hss_basis> basis{tree, made.release()};
    basis.loops = count_b1(tree);
    basis.conductors = options.n_conductors;
    return basis;
}

inline Handle<hss_subdivision> measure(Made<hss_subdivision> &made, const Known &mesh) {
    return {mesh, made.release()};
}

}  // namespace detail

class Mesh;
class Tree;
class Basis;
class Subdivision;

// See hss_mesh_options. Each setter keeps a copy of its argument.
class MeshOptions {
public:
    // The most threads, here and by default in later calls. Zero takes `HSS_NUM_THREADS`, else `OMP_NUM_THREADS`, else
    // the cores that the process may use.
    MeshOptions &threads(int32_t value) {
        c_.threads = value;
        return *this;
    }

    // One of `HSS_ORDER_*`.
    MeshOptions &vertex_order(hss_vertex_order value) {
        c_.vertex_order = value;
        return *this;
    }

    // One of `HSS_CELL_*` for all cells, unless `cell_types` is set. The default is the tetrahedron.
    MeshOptions &cell_type(hss_cell_type value) {
        c_.cell_type = value;
        return *this;
    }

    // The entries per cell in `cells`, if more follow its corners, as for cells of higher order. They are not read.
    MeshOptions &nodes_per_cell(int32_t value) {
        c_.nodes_per_cell = value;
        return *this;
    }

    // The entries per face in `faces`; by default 3.
    MeshOptions &face_width(int32_t value) {
        c_.face_width = value;
        return *this;
    }

    // One of `HSS_CELL_*` for each cell.
    MeshOptions &cell_types(const Input<int32_t> &value) {
        cell_types_ = value.owned();
        return *this;
    }

    // `n_cells + 1` offsets into `cells`. Each cell's corners come first.
    MeshOptions &cell_offsets(const Input<int64_t> &value) {
        cell_offsets_ = value.owned();
        return *this;
    }

    // A tag for each cell, by which regions and conductors are chosen.
    MeshOptions &cell_tags(const Input<int32_t> &value) {
        cell_tags_ = value.owned();
        return *this;
    }

    // Two vertices for each edge of the mesh, in any order and orientation. All calls then use these numbers.
    MeshOptions &edges(const Input<int32_t> &value) {
        edges_ = value.owned();
        return *this;
    }

    // `face_width` vertices for each face, padded with -1.
    MeshOptions &faces(const Input<int32_t> &value) {
        faces_ = value.owned();
        return *this;
    }

    // A callback (hss_stage, double share) on the caller's thread. If it returns true, the call is cancelled.
    template <class Callback>
    MeshOptions &progress(Callback value) {
        progress_ = detail::progress_of(std::move(value));
        return *this;
    }

private:
    friend class Mesh;
    friend class Tree;

    hss_mesh_options lower(detail::Call &call, int64_t n_cells) const {
        hss_mesh_options c = c_;
        c.struct_size = sizeof c;
        if (cell_types_.data()) {
            detail::check_size("cell_types", cell_types_, {n_cells}, ", the number of cells");
            c.cell_types = cell_types_.data();
        }
        if (cell_offsets_.data()) {
            detail::check_size("cell_offsets", cell_offsets_, {n_cells + 1}, ", the number of cells + 1");
            c.cell_offsets = cell_offsets_.data();
        }
        if (cell_tags_.data()) {
            detail::check_size("cell_tags", cell_tags_, {n_cells}, ", the number of cells");
            c.cell_tags = cell_tags_.data();
        }
        if (edges_.data()) {
            c.n_edges = detail::rows("edges", edges_, 2);
            c.edges = edges_.data();
        }
        if (faces_.data()) {
            c.n_faces = detail::rows("faces", faces_, c.face_width != 0 ? c.face_width : 3);
            c.faces = faces_.data();
        }
        c.progress = call.lend(progress_);
        c.progress_data = &call;
        return c;
    }

    hss_mesh_options c_{};
    Input<int32_t> cell_types_;
    Input<int64_t> cell_offsets_;
    Input<int32_t> cell_tags_;
    Input<int32_t> edges_;
    Input<int32_t> faces_;
    detail::Progress progress_;
};

// See hss_tree_options. Each setter keeps a copy of its argument.
class TreeOptions {
public:
    // One of `HSS_TREE_*`.
    TreeOptions &kind(hss_tree_kind value) {
        c_.kind = value;
        return *this;
    }

    // The most threads for calls on this tree; zero takes the mesh's count.
    TreeOptions &threads(int32_t value) {
        c_.threads = value;
        return *this;
    }

    // The tags of the cells to build on. All indices stay those of the whole mesh.
    TreeOptions &regions(const Input<int32_t> &value) {
        regions_ = value.owned();
        return *this;
    }

    // The faces of the set Gamma, such as terminals, to which all results are then relative.
    TreeOptions &gamma_faces(const Input<int32_t> &value) {
        gamma_faces_ = value.owned();
        return *this;
    }

    // The tags of the file's physical surfaces that belong to Gamma; in 2D, of its physical curves.
    TreeOptions &gamma_groups(const Input<int32_t> &value) {
        gamma_groups_ = value.owned();
        return *this;
    }

    // A callback (hss_stage, double share) on the caller's thread. If it returns true, the call is cancelled.
    template <class Callback>
    TreeOptions &progress(Callback value) {
        progress_ = detail::progress_of(std::move(value));
        return *this;
    }

    // In 2D, the edges of Gamma.
    TreeOptions &gamma_edges(const Input<int32_t> &value) {
        gamma_edges_ = value.owned();
        return *this;
    }

    // Faces that belong to the regions without their cells, such as the insulation between the turns of a coil.
    TreeOptions &region_faces(const Input<int32_t> &value) {
        region_faces_ = value.owned();
        return *this;
    }

    // Likewise, the tags of the file's physical surfaces.
    TreeOptions &region_groups(const Input<int32_t> &value) {
        region_groups_ = value.owned();
        return *this;
    }

    // The faces of conducting sheets, along which the domain is opened. All indices and the lengths of all fields are
    // then those of `hss_tree_mesh`. Faces on the boundary declare a crack that is open already.
    TreeOptions &sheet_faces(const Input<int32_t> &value) {
        sheet_faces_ = value.owned();
        return *this;
    }

    // A tag for each of those faces, by which a sheet is named as a conductor.
    TreeOptions &sheet_tags(const Input<int32_t> &value) {
        sheet_tags_ = value.owned();
        return *this;
    }

    // The tags of the file's physical surfaces that are sheets. As a conductor, such a sheet has its tag, and also
    // minus its tag in case a volume has the same.
    TreeOptions &sheet_groups(const Input<int32_t> &value) {
        sheet_groups_ = value.owned();
        return *this;
    }

    // Each vertex of a periodic side, and then its partner on the other. A vertex on an axis is its own partner.
    TreeOptions &periodic_pairs(const Input<int32_t> &value) {
        periodic_pairs_ = value.owned();
        return *this;
    }

    // For each pair a number that tells its direction from the others.
    TreeOptions &periodic_maps(const Input<int32_t> &value) {
        periodic_maps_ = value.owned();
        return *this;
    }

    // The tags of the file's physical surfaces, or in 2D curves, whose periodic links are glued.
    TreeOptions &periodic_groups(const Input<int32_t> &value) {
        periodic_groups_ = value.owned();
        return *this;
    }

    // Nothing, or 1 or -1 for each direction of the pairs, by ascending number, and then for each of those groups. With
    // -1 the faces are antiperiodic: fields have opposite values on partners.
    TreeOptions &periodic_signs(const Input<int32_t> &value) {
        periodic_signs_ = value.owned();
        return *this;
    }

private:
    friend class Mesh;
    friend class Tree;

    hss_tree_options lower(detail::Call &call) const {
        hss_tree_options c = c_;
        c.struct_size = sizeof c;
        if (regions_.data()) {
            c.n_regions = regions_.size();
            c.regions = regions_.data();
        }
        if (gamma_faces_.data()) {
            c.n_gamma_faces = gamma_faces_.size();
            c.gamma_faces = gamma_faces_.data();
        }
        if (gamma_groups_.data()) {
            c.n_gamma_groups = gamma_groups_.size();
            c.gamma_groups = gamma_groups_.data();
        }
        c.progress = call.lend(progress_);
        c.progress_data = &call;
        if (gamma_edges_.data()) {
            c.n_gamma_edges = gamma_edges_.size();
            c.gamma_edges = gamma_edges_.data();
        }
        if (region_faces_.data()) {
            c.n_region_faces = region_faces_.size();
            c.region_faces = region_faces_.data();
        }
        if (region_groups_.data()) {
            c.n_region_groups = region_groups_.size();
            c.region_groups = region_groups_.data();
        }
        if (sheet_faces_.data()) {
            c.n_sheet_faces = sheet_faces_.size();
            c.sheet_faces = sheet_faces_.data();
        }
        if (sheet_tags_.data()) {
            detail::check_size("sheet_tags", sheet_tags_, {c.n_sheet_faces}, ", the number of sheet faces");
            c.sheet_tags = sheet_tags_.data();
        }
        if (sheet_groups_.data()) {
            c.n_sheet_groups = sheet_groups_.size();
            c.sheet_groups = sheet_groups_.data();
        }
        if (periodic_pairs_.data()) {
            c.n_periodic_pairs = detail::rows("periodic_pairs", periodic_pairs_, 2);
            c.periodic_pairs = periodic_pairs_.data();
        }
        if (periodic_maps_.data()) {
            detail::check_size("periodic_maps", periodic_maps_, {c.n_periodic_pairs}, ", the number of periodic pairs");
            c.periodic_maps = periodic_maps_.data();
        }
        if (periodic_groups_.data()) {
            c.n_periodic_groups = periodic_groups_.size();
            c.periodic_groups = periodic_groups_.data();
        }
        if (periodic_signs_.data()) {
            c.n_periodic_signs = periodic_signs_.size();
            c.periodic_signs = periodic_signs_.data();
        }
        return c;
    }

    hss_tree_options c_{};
    Input<int32_t> regions_;
    Input<int32_t> gamma_faces_;
    Input<int32_t> gamma_groups_;
    detail::Progress progress_;
    Input<int32_t> gamma_edges_;
    Input<int32_t> region_faces_;
    Input<int32_t> region_groups_;
    Input<int32_t> sheet_faces_;
    Input<int32_t> sheet_tags_;
    Input<int32_t> sheet_groups_;
    Input<int32_t> periodic_pairs_;
    Input<int32_t> periodic_maps_;
    Input<int32_t> periodic_groups_;
    Input<int32_t> periodic_signs_;
};

// See hss_basis_options. Each setter keeps a copy of its argument.
class BasisOptions {
public:
    // One of `HSS_SHRINK_*`.
    BasisOptions &shrink(hss_shrink value) {
        c_.shrink = value;
        return *this;
    }

    // The most threads; zero takes the tree's count.
    BasisOptions &threads(int32_t value) {
        c_.threads = value;
        return *this;
    }

    // If true, a face weighs its area when cuts are shrunk, and not 1.
    BasisOptions &by_area(bool value) {
        c_.by_area = value;
        return *this;
    }

    // If true, cuts need not belong to loops. Only at pinches can there be no others, and their number may then differ
    // from b1.
    BasisOptions &unpaired(bool value) {
        c_.unpaired = value;
        return *this;
    }

    // The weight of each face when cuts are shrunk; in 2D, of each edge.
    BasisOptions &weights(const Input<double> &value) {
        weights_ = value.owned();
        return *this;
    }

    // The first loops of the basis, such as one round each conductor. Fewer than b1 are completed.
    BasisOptions &loops(Chains value) {
        loops_ = std::move(value);
        return *this;
    }

    // The cell tags of conductors beside the tree's regions, or the tags of its sheets. The loops round each in turn
    // follow the caller's own.
    BasisOptions &conductors(const Input<int32_t> &value) {
        conductors_ = value.owned();
        return *this;
    }

    // A callback (hss_stage, double share) on the caller's thread. If it returns true, the call is cancelled.
    template <class Callback>
    BasisOptions &progress(Callback value) {
        progress_ = detail::progress_of(std::move(value));
        return *this;
    }

    // Three numbers for each conductor: a vector that its direction is to follow; see `hss_basis_directions`. Three
    // zeros leave the direction's largest component positive.
    BasisOptions &directions(const Input<double> &value) {
        directions_ = value.owned();
        return *this;
    }

    // Zero, or a bound on the absolute value of the coefficients of cuts and thick cuts, or `HSS_COEFFICIENT_LEAST`.
    // Where a class does not allow the bound, they are refused with `HSS_ERROR_UNSUPPORTED`.
    BasisOptions &largest_coefficient(int64_t value) {
        c_.largest_coefficient = value;
        return *this;
    }

    // The sum of the `HSS_PART_*` that `hss_basis_create` computes at once; zero takes all. Another part is computed
    // when it is first asked for, which cannot be cancelled.
    BasisOptions &parts(int64_t value) {
        c_.parts = value;
        return *this;
    }

    // Pairs of a further tag and a tag among the `conductors`. All tags that are joined so make one conductor.
    BasisOptions &joined(const Input<int32_t> &value) {
        joined_ = value.owned();
        return *this;
    }

    // Six numbers for each port: a point in a conductor, and the direction in which its current passes there. The loop
    // round each follows the caller's own. Its thick cut carries 1 through it and 0 through the others.
    BasisOptions &ports(const Input<double> &value) {
        ports_ = value.owned();
        return *this;
    }

    // For each port the tag by which its conductor is listed; by default the first that holds the point.
    BasisOptions &port_conductors(const Input<int32_t> &value) {
        port_conductors_ = value.owned();
        return *this;
    }

private:
    friend class Mesh;
    friend class Tree;

    hss_basis_options lower(detail::Call &call, const detail::Handle<hss_tree> &tree) const {
        hss_basis_options c = c_;
        c.struct_size = sizeof c;
        if (weights_.data()) {
            detail::check_size("weights", weights_, {tree.cut_weights}, ", the number of faces, or in 2D edges");
            c.weights = weights_.data();
        }
        if (loops_) c.loops = call.lend(*loops_);
        if (conductors_.data()) {
            c.n_conductors = conductors_.size();
            c.conductors = conductors_.data();
        }
        c.progress = call.lend(progress_);
        c.progress_data = &call;
        if (directions_.data()) {
            detail::check_size("directions", directions_, {c.n_conductors, 3}, ", the number of conductors times 3");
            c.directions = directions_.data();
        }
        if (joined_.data()) {
            c.n_joined = detail::rows("joined", joined_, 2);
            c.joined = joined_.data();
        }
        if (ports_.data()) {
            c.n_ports = detail::rows("ports", ports_, 6);
            c.ports = ports_.data();
        }
        if (port_conductors_.data()) {
            detail::check_size("port_conductors", port_conductors_, {c.n_ports}, ", the number of ports");
            c.port_conductors = port_conductors_.data();
        }
        return c;
    }

    hss_basis_options c_{};
    Input<double> weights_;
    std::optional<Chains> loops_;
    Input<int32_t> conductors_;
    detail::Progress progress_;
    Input<double> directions_;
    Input<int32_t> joined_;
    Input<double> ports_;
    Input<int32_t> port_conductors_;
};

// See hss_coil_options. Each setter keeps a copy of its argument.
class CoilOptions {
public:
    // The most threads; zero takes the tree's count.
    CoilOptions &threads(int32_t value) {
        c_.threads = value;
        return *this;
    }

    // A flag for each coil. A massive coil has the current of least loss. The others are stranded: their density is as
    // uniform as their section allows.
    CoilOptions &massive(const Input<int32_t> &value) {
        massive_ = value.owned();
        return *this;
    }

    // A flag for each coil. A closed coil has no terminals, even where it reaches the mesh's boundary.
    CoilOptions &closed(const Input<int32_t> &value) {
        closed_ = value.owned();
        return *this;
    }

    // Three numbers for each coil. A positive current has its direction on the side of this vector. Zeros make the
    // largest component positive.
    CoilOptions &directions(const Input<double> &value) {
        directions_ = value.owned();
        return *this;
    }

    // Boundary faces through which current enters or leaves. A coil that has some of them has no other terminals. Those
    // of the other coils are their faces on the mesh's boundary, outside Gamma.
    CoilOptions &terminal_faces(const Input<int32_t> &value) {
        terminal_faces_ = value.owned();
        return *this;
    }

    // The tags of a file's physical surfaces with further such faces.
    CoilOptions &terminal_groups(const Input<int32_t> &value) {
        terminal_groups_ = value.owned();
        return *this;
    }

    // A callback (hss_stage, double share) on the caller's thread. If it returns true, the call is cancelled.
    template <class Callback>
    CoilOptions &progress(Callback value) {
        progress_ = detail::progress_of(std::move(value));
        return *this;
    }

    // The sum of T wanted round each loop of the domain: `n_fields` arrays of one value per loop. That is all current
    // through the loop, inside the domain and outside. By default no current flows outside.
    CoilOptions &circulations(const Input<double> &value) {
        circulations_ = value.owned();
        return *this;
    }

    // The loops for `circulations`, as in `hss_potential_options`. Any others keep the default.
    CoilOptions &loops(Chains value) {
        loops_ = std::move(value);
        return *this;
    }

    // Pairs of a further tag and the tag of a coil. All tags that are joined so make one coil.
    CoilOptions &joined(const Input<int32_t> &value) {
        joined_ = value.owned();
        return *this;
    }

    // Six numbers for each port: a point in a conductor, and the direction in which its current passes there. What the
    // ports of a coil leave free is settled by least loss.
    CoilOptions &ports(const Input<double> &value) {
        ports_ = value.owned();
        return *this;
    }

    // For each port the tag by which its conductor is listed; by default the first that holds the point.
    CoilOptions &port_conductors(const Input<int32_t> &value) {
        port_conductors_ = value.owned();
        return *this;
    }

    // The current through each port for each of its coil's ampere-turns. The default is 1.
    CoilOptions &port_currents(const Input<double> &value) {
        port_currents_ = value.owned();
        return *this;
    }

    // The conductivity of each tag of a coil, or of none; the default is 1. It steers the current of a massive coil.
    CoilOptions &conductivities(const Input<double> &value) {
        conductivities_ = value.owned();
        return *this;
    }

    // The tag that has each of those.
    CoilOptions &conductivity_tags(const Input<int32_t> &value) {
        conductivity_tags_ = value.owned();
        return *this;
    }

private:
    friend class Mesh;
    friend class Tree;

    hss_coil_options lower(detail::Call &call, const detail::Handle<hss_tree> &tree, int64_t n_coils,
            int64_t n_fields) const {
        hss_coil_options c = c_;
        c.struct_size = sizeof c;
        if (massive_.data()) {
            detail::check_size("massive", massive_, {n_coils}, ", the number of coils");
            c.massive = massive_.data();
        }
        if (closed_.data()) {
            detail::check_size("closed", closed_, {n_coils}, ", the number of coils");
            c.closed = closed_.data();
        }
        if (directions_.data()) {
            detail::check_size("directions", directions_, {n_coils, 3}, ", the number of coils times 3");
            c.directions = directions_.data();
        }
        if (terminal_faces_.data()) {
            c.n_terminal_faces = terminal_faces_.size();
            c.terminal_faces = terminal_faces_.data();
        }
        if (terminal_groups_.data()) {
            c.n_terminal_groups = terminal_groups_.size();
            c.terminal_groups = terminal_groups_.data();
        }
        c.progress = call.lend(progress_);
        c.progress_data = &call;
        if (circulations_.data()) {
            detail::check_size("circulations", circulations_, {n_fields, detail::count_given_loops(tree, loops_)},
                    ", the number of fields times the number of loops");
            c.circulations = circulations_.data();
        }
        if (loops_) c.loops = call.lend(*loops_);
        if (joined_.data()) {
            c.n_joined = detail::rows("joined", joined_, 2);
            c.joined = joined_.data();
        }
        if (ports_.data()) {
            c.n_ports = detail::rows("ports", ports_, 6);
            c.ports = ports_.data();
        }
        if (port_conductors_.data()) {
            detail::check_size("port_conductors", port_conductors_, {c.n_ports}, ", the number of ports");
            c.port_conductors = port_conductors_.data();
        }
        if (port_currents_.data()) {
            detail::check_size("port_currents", port_currents_, {c.n_ports}, ", the number of ports");
            c.port_currents = port_currents_.data();
        }
        if (conductivities_.data()) {
            c.n_conductivities = conductivities_.size();
            c.conductivities = conductivities_.data();
        }
        if (conductivity_tags_.data()) {
            detail::check_size("conductivity_tags", conductivity_tags_, {c.n_conductivities},
                    ", the number of conductivities");
            c.conductivity_tags = conductivity_tags_.data();
        }
        return c;
    }

    hss_coil_options c_{};
    Input<int32_t> massive_;
    Input<int32_t> closed_;
    Input<double> directions_;
    Input<int32_t> terminal_faces_;
    Input<int32_t> terminal_groups_;
    detail::Progress progress_;
    Input<double> circulations_;
    std::optional<Chains> loops_;
    Input<int32_t> joined_;
    Input<double> ports_;
    Input<int32_t> port_conductors_;
    Input<double> port_currents_;
    Input<double> conductivities_;
    Input<int32_t> conductivity_tags_;
};

// See hss_density_options. Each setter keeps a copy of its argument.
class DensityOptions {
public:
    // The most threads; zero takes the tree's count.
    DensityOptions &threads(int32_t value) {
        c_.threads = value;
        return *this;
    }

    // Cells in which the density is read. It is zero in the others.
    DensityOptions &cells(const Input<int32_t> &value) {
        cells_ = value.owned();
        return *this;
    }

    // The tags of further such cells.
    DensityOptions &regions(const Input<int32_t> &value) {
        regions_ = value.owned();
        return *this;
    }

    // The largest relative change that the repair may make in any one conductor; by default 0.5, and 1 accepts all.
    DensityOptions &largest_change(double value) {
        c_.largest_change = value;
        return *this;
    }

    // A callback (hss_stage, double share) on the caller's thread. If it returns true, the call is cancelled.
    template <class Callback>
    DensityOptions &progress(Callback value) {
        progress_ = detail::progress_of(std::move(value));
        return *this;
    }

    // The sum of T wanted round each loop of the domain: one value per loop. That is all current through the loop,
    // inside the domain and outside. By default no current flows outside.
    DensityOptions &circulations(const Input<double> &value) {
        circulations_ = value.owned();
        return *this;
    }

    // The loops for `circulations`, as in `hss_potential_options`. Any others keep the default.
    DensityOptions &loops(Chains value) {
        loops_ = std::move(value);
        return *this;
    }

private:
    friend class Mesh;
    friend class Tree;

    hss_density_options lower(detail::Call &call, const detail::Handle<hss_tree> &tree) const {
        hss_density_options c = c_;
        c.struct_size = sizeof c;
        if (cells_.data()) {
            c.n_cells = cells_.size();
            c.cells = cells_.data();
        }
        if (regions_.data()) {
            c.n_regions = regions_.size();
            c.regions = regions_.data();
        }
        c.progress = call.lend(progress_);
        c.progress_data = &call;
        if (circulations_.data()) {
            detail::check_size("circulations", circulations_, {detail::count_given_loops(tree, loops_)},
                    ", the number of loops");
            c.circulations = circulations_.data();
        }
        if (loops_) c.loops = call.lend(*loops_);
        return c;
    }

    hss_density_options c_{};
    Input<int32_t> cells_;
    Input<int32_t> regions_;
    detail::Progress progress_;
    Input<double> circulations_;
    std::optional<Chains> loops_;
};

// See hss_repair_options. Each setter keeps a copy of its argument.
class RepairOptions {
public:
    // The most threads; zero takes the tree's count.
    RepairOptions &threads(int32_t value) {
        c_.threads = value;
        return *this;
    }

    // Cells in which the current may flow.
    RepairOptions &cells(const Input<int32_t> &value) {
        cells_ = value.owned();
        return *this;
    }

    // The tags of further such cells.
    RepairOptions &regions(const Input<int32_t> &value) {
        regions_ = value.owned();
        return *this;
    }

    // A callback (hss_stage, double share) on the caller's thread. If it returns true, the call is cancelled.
    template <class Callback>
    RepairOptions &progress(Callback value) {
        progress_ = detail::progress_of(std::move(value));
        return *this;
    }

    // One of `HSS_FIT_*`.
    RepairOptions &fit(hss_fit value) {
        c_.fit = value;
        return *this;
    }

private:
    friend class Mesh;
    friend class Tree;

    hss_repair_options lower(detail::Call &call) const {
        hss_repair_options c = c_;
        c.struct_size = sizeof c;
        if (cells_.data()) {
            c.n_cells = cells_.size();
            c.cells = cells_.data();
        }
        if (regions_.data()) {
            c.n_regions = regions_.size();
            c.regions = regions_.data();
        }
        c.progress = call.lend(progress_);
        c.progress_data = &call;
        return c;
    }

    hss_repair_options c_{};
    Input<int32_t> cells_;
    Input<int32_t> regions_;
    detail::Progress progress_;
};

// See hss_potential_options. Each setter keeps a copy of its argument.
class PotentialOptions {
public:
    // The most threads; zero takes the tree's count.
    PotentialOptions &threads(int32_t value) {
        c_.threads = value;
        return *this;
    }

    // How far the curl may be from the flux on any face, and the largest source that a cell may have, both relative to
    // the field's largest flux; by default 1e-10. The rounding of a face's own circulations does not count.
    PotentialOptions &tolerance(double value) {
        c_.tolerance = value;
        return *this;
    }

    // The circulation wanted round each loop: `n_fields` arrays of one value per loop.
    PotentialOptions &circulations(const Input<double> &value) {
        circulations_ = value.owned();
        return *this;
    }

    // The loops for `circulations`, which must be part of a basis. The default is those of a basis without options.
    PotentialOptions &loops(Chains value) {
        loops_ = std::move(value);
        return *this;
    }

    // A callback (hss_stage, double share) on the caller's thread. If it returns true, the call is cancelled.
    template <class Callback>
    PotentialOptions &progress(Callback value) {
        progress_ = detail::progress_of(std::move(value));
        return *this;
    }

private:
    friend class Mesh;
    friend class Tree;

    hss_potential_options lower(detail::Call &call, const detail::Handle<hss_tree> &tree, int64_t n_fields) const {
        hss_potential_options c = c_;
        c.struct_size = sizeof c;
        if (circulations_.data()) {
            detail::check_size("circulations", circulations_, {n_fields, detail::count_given_loops(tree, loops_)},
                    ", the number of fields times the number of loops");
            c.circulations = circulations_.data();
        }
        if (loops_) c.loops = call.lend(*loops_);
        c.progress = call.lend(progress_);
        c.progress_data = &call;
        return c;
    }

    hss_potential_options c_{};
    Input<double> circulations_;
    std::optional<Chains> loops_;
    detail::Progress progress_;
};

// See hss_solve_options. Each setter keeps a copy of its argument.
class SolveOptions {
public:
    // One of `HSS_SHRINK_*`.
    SolveOptions &shrink(hss_shrink value) {
        c_.shrink = value;
        return *this;
    }

    // The most threads; zero takes the tree's count.
    SolveOptions &threads(int32_t value) {
        c_.threads = value;
        return *this;
    }

    // If true, a face weighs its area when shrinking, and not 1.
    SolveOptions &by_area(bool value) {
        c_.by_area = value;
        return *this;
    }

    // If true, surfaces have no boundary faces, and a cycle along a corner edge gets `HSS_ERROR_NOT_INTERNAL`. Only for
    // tetrahedra with a manifold boundary, and without Gamma.
    SolveOptions &internal(bool value) {
        c_.internal = value;
        return *this;
    }

    // The weight of each face when shrinking.
    SolveOptions &weights(const Input<double> &value) {
        weights_ = value.owned();
        return *this;
    }

    // A callback (hss_stage, double share) on the caller's thread. If it returns true, the call is cancelled.
    template <class Callback>
    SolveOptions &progress(Callback value) {
        progress_ = detail::progress_of(std::move(value));
        return *this;
    }

private:
    friend class Mesh;
    friend class Tree;

    hss_solve_options lower(detail::Call &call, const detail::Handle<hss_tree> &tree) const {
        hss_solve_options c = c_;
        c.struct_size = sizeof c;
        if (weights_.data()) {
            detail::check_size("weights", weights_, {tree.given_faces}, ", the number of faces");
            c.weights = weights_.data();
        }
        c.progress = call.lend(progress_);
        c.progress_data = &call;
        return c;
    }

    hss_solve_options c_{};
    Input<double> weights_;
    detail::Progress progress_;
};

// A mesh.
class Mesh {
public:
    // A mesh with three coordinates for each vertex. `cells` has the corners of one cell after the other.
    Mesh(const Input<double> &xyz, const Input<int32_t> &cells, const MeshOptions &options = {});

    // A mesh without coordinates.
    Mesh(int64_t n_vertices, const Input<int32_t> &cells, const MeshOptions &options = {});

    // This rank's share of a mesh; see hss_mpi.h. `xyz` and `ghosts` may be {}. The mesh takes the communicator over.
    static Mesh distributed(const hss_communicator &communicator, const Input<int64_t> &global_vertices,
            const Input<double> &xyz, const Input<int32_t> &cells, const Input<int32_t> &ghosts = {},
            const MeshOptions &options = {});

    // Reads a Gmsh file (MSH 2.2 or 4.1, ASCII or binary): the cells of `n_regions` physical volumes, each given by its
    // name or by its tag in decimal, or all cells if `n_regions` is zero. See hss_mesh_read. Arrays:
    // regions[n_regions].
    static Mesh read(const std::string &path, const std::vector<std::string> &regions = {},
            const MeshOptions &options = {});

    struct DiagnoseResult {
        int64_t count;
        std::vector<int32_t> defects;
        std::vector<int32_t> places;
    };

    // Counts the coincident vertices, hanging nodes and ends of crossed diagonals, where cells touch without being
    // joined. See hss_mesh_diagnose. Arrays: defects[vertices], places[vertices].
    DiagnoseResult diagnose(double tolerance = 0) const;

    // Gives the number of vertices (`dimension` 0, unused ones included), edges (1), faces (2) or cells (3). See
    // hss_mesh_count.
    int64_t count(int32_t dimension) const;

    // Gives 3, or 2 for a mesh of triangles and quadrilaterals. See hss_mesh_dimension.
    int32_t dimension() const;

    // Gives three coordinates for each vertex. See hss_mesh_coordinates. Arrays: xyz[vertices][3].
    std::vector<double> coordinates() const;

    // Gives two vertices for each edge. See hss_mesh_edges. Arrays: vertices[edges][2].
    std::vector<int32_t> edges() const;

    struct FacesResult {
        std::vector<int32_t> vertices;
        int32_t width;
    };

    // Gives `width` entries for each face: its three or four vertices, padded with -1. See hss_mesh_faces. Arrays:
    // vertices[faces][width].
    FacesResult faces(int32_t width = 0) const;

    struct CellsResult {
        std::vector<int32_t> vertices;
        int32_t width;
    };

    // Gives `width` entries for each cell: its corners as they were listed, padded with -1. See hss_mesh_cells. Arrays:
    // vertices[cells][width].
    CellsResult cells(int32_t width = 0) const;

    // Gives one of `HSS_CELL_*` for each cell. See hss_mesh_cell_types. Arrays: types[cells].
    std::vector<int32_t> cell_types() const;

    // Gives a tag for each cell: the caller's, or that of its first physical volume, or zero if it has none. See
    // hss_mesh_cell_tags. Arrays: tags[cells].
    std::vector<int32_t> cell_tags() const;

    struct CellEdgesResult {
        std::vector<int32_t> edges;
        std::vector<int32_t> signs;
        int32_t width;
    };

    // Gives `width` entries for each cell: its edges, padded with -1. See hss_mesh_cell_edges. Arrays:
    // edges[cells][width], signs[cells][width].
    CellEdgesResult cell_edges(int32_t width = 0) const;

    struct CellFacesResult {
        std::vector<int32_t> faces;
        std::vector<int32_t> signs;
        int32_t width;
    };

    // Gives `width` entries for each cell: its faces, padded with -1. See hss_mesh_cell_faces. Arrays:
    // faces[cells][width], signs[cells][width].
    CellFacesResult cell_faces(int32_t width = 0) const;

    struct FindEdgesResult {
        std::vector<int32_t> edges;
        std::vector<int32_t> signs;
    };

    // Finds `n` edges, each by two `vertices`. See hss_mesh_find_edges. Arrays: vertices[n][2], edges[n], signs[n].
    FindEdgesResult find_edges(const Input<int32_t> &vertices) const;

    struct FindFacesResult {
        std::vector<int32_t> faces;
        std::vector<int32_t> signs;
    };

    // Finds `n` faces, each by `width` `vertices` in order round it, padded with -1. See hss_mesh_find_faces. Arrays:
    // vertices[n][width], faces[n], signs[n].
    FindFacesResult find_faces(int32_t width, const Input<int32_t> &vertices) const;

    // Gives the cycle of each closed path. See hss_mesh_cycles. Arrays: offsets[n_paths + 1], vertices[offsets].
    Chains cycles(const Input<int64_t> &offsets, const Input<int32_t> &vertices) const;

    // As `hss_mesh_cycles`, for paths that do not return, such as those between two terminals. See hss_mesh_paths.
    // Arrays: offsets[n_paths + 1], vertices[offsets].
    Chains paths(const Input<int64_t> &offsets, const Input<int32_t> &vertices) const;

    // Gives the boundary faces, pointing out, with one chain for each connected component of the boundary. See
    // hss_mesh_boundary.
    Chains boundary() const;

    // Gives the tag of the file's physical group of a dimension that has this name, or else this tag in decimal. See
    // hss_mesh_group_tag.
    int32_t group_tag(int32_t dimension, const std::string &name) const;

    // Gives one chain: the edges of a physical curve (`dimension` 1), the faces of a physical surface (2), or the cells
    // with a tag (3). See hss_mesh_group.
    Chains group(int32_t dimension, int32_t tag) const;

    struct FileTagsResult {
        std::vector<int64_t> node_tags;
        std::vector<int64_t> element_tags;
    };

    // For a mesh from a file, gives the file's tag of each vertex and of each cell. See hss_mesh_file_tags. Arrays:
    // node_tags[vertices], element_tags[cells].
    FileTagsResult file_tags() const;

    // Gives 1 if the mesh's file has a `$Periodic` section, and else 0. See hss_mesh_periodic_ignored.
    bool periodic_ignored() const;

    // Gives for each vertex (`dimension` 0), edge (1) or face (2) of a mesh from `hss_tree_mesh` its number in the mesh
    // before it was opened. See hss_mesh_origins. Arrays: origins[entities].
    std::vector<int32_t> origins(int32_t dimension) const;

    struct CellFieldsResult {
        std::vector<double> values;
        std::vector<double> curls;
    };

    // Gives the value and the curl of edge fields in each cell, at the mean of its corners. See hss_cell_fields.
    // Arrays: circulation[n_fields][edges], values[n_fields][cells][3], curls[n_fields][cells][3].
    CellFieldsResult cell_fields(const Input<double> &circulation, int64_t n_fields = 1) const;

    // Describes each chain of faces. See hss_report_surfaces. Arrays: reports[n_surfaces].
    std::vector<SurfaceReport> report_surfaces(const Chains &surfaces) const;

    // As `hss_linking_matrix`, for a batch of cycles in a mesh with coordinates. See hss_mesh_linking_matrix. Arrays:
    // matrix[n_cycles][n_cycles].
    std::vector<int64_t> linking_matrix(const Chains &cycles) const;

    // For the calls of hss.h. It stays this object's.
    const hss_mesh *get() const noexcept { return handle_.pointer.get(); }

private:
    friend class Tree;
    friend class Basis;
    friend class Subdivision;

    explicit Mesh(detail::Handle<hss_mesh> handle) : handle_(std::move(handle)) {}
    static int64_t count_cells(const Input<int32_t> &cells, const MeshOptions &options);
    static Mesh create(int64_t n_vertices, const Input<double> &xyz, const Input<int32_t> &cells,
            const MeshOptions &options);

    detail::Handle<hss_mesh> handle_;
};

// A Seifert dual spanning tree of a domain, with its elimination recorded.
class Tree {
public:
    // Builds the tree from which all services start. See hss_tree_build.
    explicit Tree(const Mesh &mesh, const TreeOptions &options = {});

    // Gives the three Betti numbers of the domain, relative to Gamma: its pieces, handles and cavities. See
    // hss_tree_betti. Arrays: betti[3].
    std::array<int64_t, 3> betti() const;

    // Gives the cyclic groups in the torsion of H1 relative to Gamma. See hss_tree_torsion. Arrays: orders[count].
    std::vector<int64_t> torsion() const;

    // Gives the mesh whose numbers the tree's inputs and results have: the one that it was built on, opened along its
    // sheets. See hss_tree_mesh.
    Mesh mesh() const;

    // As `hss_mesh_boundary`, for the tree's regions. See hss_tree_boundary.
    Chains boundary() const;

    struct DiagnoseResult {
        int64_t count;
        std::vector<int32_t> defects;
        std::vector<int32_t> places;
    };

    // As `hss_mesh_diagnose` for the mesh that the tree was built on, but a crack that is named as a sheet is no
    // defect, nor is a periodic seam. See hss_tree_diagnose. Arrays: defects[given_vertices], places[given_vertices].
    DiagnoseResult diagnose(double tolerance = 0) const;

    // Finds a basis. See hss_basis_create.
    Basis basis(const BasisOptions &options = {}) const;

    // Gives the thick cut of each of any cuts, for edge elements. See hss_thicken.
    Chains thicken(const Chains &cuts) const;

    // Gives for each of any cuts what a nodal solver adds to the scalar potential at the corners of cells, per unit of
    // current. See hss_jumps.
    Chains jumps(const Chains &cuts, int32_t width) const;

    struct SourceFromCoilsResult {
        std::vector<double> circulation;
        std::vector<double> flux;
        std::vector<int32_t> kinds;
        std::vector<double> vectors;
    };

    // Finds the source field T of coils: its curl is zero outside them, and has their ampere-turns through each
    // section. See hss_source_from_coils. Arrays: tags[n_coils], ampere_turns[n_coils], circulation[n_fields][edges],
    // flux[n_fields][faces], kinds[n_coils], vectors[n_coils][3].
    SourceFromCoilsResult source_from_coils(const Input<int32_t> &tags, const Input<double> &ampere_turns,
            const CoilOptions &options = {}, int64_t n_fields = 1) const;

    struct SourceWithResistancesResult {
        std::vector<double> circulation;
        std::vector<double> flux;
        std::vector<int32_t> kinds;
        std::vector<double> vectors;
        std::vector<double> resistances;
        std::vector<double> port_resistances;
    };

    // As `hss_source_from_coils`, with two more outputs that may be NULL. See hss_source_with_resistances. Arrays:
    // tags[n_coils], ampere_turns[n_coils], circulation[n_fields][edges], flux[n_fields][faces], kinds[n_coils],
    // vectors[n_coils][3], resistances[n_coils], port_resistances[n_ports][n_ports].
    SourceWithResistancesResult source_with_resistances(const Input<int32_t> &tags, const Input<double> &ampere_turns,
            const CoilOptions &options = {}, int64_t n_fields = 1) const;

    struct SourceFromDensityResult {
        std::vector<double> circulation;
        std::vector<double> flux;
        double change;
    };

    // Finds the source field T of a current density J. See hss_source_from_density. Arrays: density[cells][3],
    // circulation[edges], flux[faces].
    SourceFromDensityResult source_from_density(const Input<double> &density, const DensityOptions &options = {}) const;

    // Finds the source field T of a current density J. See hss_source_from_density. Arrays: circulation[edges],
    // flux[faces].
    SourceFromDensityResult source_from_density(const Density &density, const DensityOptions &options = {}) const;

    struct RepairFluxResult {
        std::vector<double> repaired;
        std::vector<double> changes;
    };

    // Changes sampled fluxes, by the least sum of squares, into ones that `hss_vector_potential` accepts. See
    // hss_repair_flux. Arrays: flux[n_fields][faces], repaired[n_fields][faces], changes[n_fields].
    RepairFluxResult repair_flux(const Input<double> &flux, const RepairOptions &options = {},
            int64_t n_fields = 1) const;

    // Finds circulations whose curl is the flux. See hss_vector_potential. Arrays: flux[n_fields][faces],
    // circulation[n_fields][edges].
    std::vector<double> vector_potential(const Input<double> &flux, const PotentialOptions &options = {},
            int64_t n_fields = 1) const;

    // Finds a potential from the fluxes through the boundary and through the cuts of `basis`, which must come from this
    // tree. See hss_potential_from_wall. Arrays: flux[n_fields][faces], cut_fluxes[n_fields][n_cuts],
    // circulation[n_fields][edges].
    std::vector<double> potential_from_wall(const Basis &basis, const Input<double> &flux,
            const Input<double> &cut_fluxes, const PotentialOptions &options = {}, int64_t n_fields = 1) const;

    // Finds a value for each vertex, which rises along each edge by that edge's `flux`. See hss_nodal_potential.
    // Arrays: flux[edges], values[vertices].
    std::vector<double> nodal_potential(const Input<double> &flux, double tolerance = 0) const;

    // Gives the fields without curl whose share in a source field is arbitrary, because neither the default nor the
    // options' `loops` fix it. See hss_free_fields. Arrays: flux[n_fields][faces].
    Chains free_fields(const Input<double> &flux, const PotentialOptions &options = {}, int64_t n_fields = 1) const;

    // Gives the edges in the spanning forest on which vector potentials vanish, with all of Gamma as one vertex. See
    // hss_tree_gauge_edges. Arrays: edges[count].
    std::vector<int32_t> gauge_edges() const;

    // As `hss_tree_gauge_edges`, for that forest and b1 further edges: a tree-cotree gauge. See hss_tree_full_gauge.
    // Arrays: edges[count].
    std::vector<int32_t> full_gauge() const;

    // Finds for each cycle a surface with that boundary. See hss_solve_batch. Arrays: statuses[n_cycles].
    Chains solve_batch(const Chains &cycles, const SolveOptions &options = {},
            std::vector<hss_status> *statuses = nullptr) const;

    // Gives `hss_basis_cuts` of the basis for these options. See hss_cuts.
    Chains cuts(const BasisOptions &options = {}) const;

    struct ConductorCutsResult {
        std::vector<int32_t> labels;
        Chains surfaces;
    };

    // Gives `hss_basis_labels` and `hss_basis_cuts` of the basis for these options. See hss_conductor_cuts. Arrays:
    // labels[b1].
    ConductorCutsResult conductor_cuts(const BasisOptions &options = {}) const;

    // Gives `hss_basis_thick_cuts` of the basis for these options. See hss_cohomology.
    Chains cohomology(const BasisOptions &options = {}) const;

    // Gives `hss_basis_loops` of the basis for these options. See hss_loops.
    Chains loops(const BasisOptions &options = {}) const;

    // Gives `hss_basis_classes` of the basis for these options. See hss_classes.
    Chains classes(const Chains &cycles, const BasisOptions &options = {}) const;

    // Gives `hss_basis_rims` of the basis for these options. See hss_cut_boundaries.
    Chains cut_boundaries(const BasisOptions &options = {}) const;

    // Gives the faces that the tree sets to zero. See hss_tree_zero_faces. Arrays: faces[count].
    std::vector<int32_t> zero_faces() const;

    // As `hss_tree_build`, but the tree sets the `n_faces` given faces to zero, and the options' `kind` is not used.
    // See hss_tree_from_zero_faces. Arrays: faces[n_faces].
    static Tree from_zero_faces(const Mesh &mesh, const Input<int32_t> &faces, const TreeOptions &options = {});

    // Gives how often elimination stalled. See hss_tree_stalls.
    int64_t stalls() const;

    // Gives the corner edges (`dimension` 1), faces (2) or cells (3). See hss_tree_corners. Arrays: indices[count].
    std::vector<int32_t> corners(int32_t dimension) const;

    // Gives for each cycle its least corner edge to `corner_edges`, or -1 if it is corner-free. See
    // hss_find_corner_edges. Arrays: corner_edges[n_cycles].
    std::vector<int32_t> find_corner_edges(const Chains &cycles) const;

    // Gives for each cycle 1 to `bounds` if it bounds a surface and 0 if not, as linking numbers with the loops on the
    // boundary tell. See hss_bounds_by_linking. Arrays: bounds[n_cycles].
    std::vector<bool> bounds_by_linking(const Chains &cycles) const;

    // Finds the coefficients that `hss_solve_batch` gives to the `n_faces` chosen `faces`, each as one linking number.
    // See hss_solve_by_formula. Arrays: faces[n_faces], values[n_cycles][n_faces].
    std::vector<int32_t> solve_by_formula(const Chains &cycles, const Input<int32_t> &faces) const;

    struct SolveByEliminationResult {
        std::vector<int64_t> stalls;
        Chains surfaces;
    };

    // Finds the surfaces of `hss_solve_batch` by the paper's Algorithm 1 as it is written, one cycle at a time and far
    // more slowly. See hss_solve_by_elimination. Arrays: stalls[n_cycles].
    SolveByEliminationResult solve_by_elimination(const Chains &cycles) const;

    // For the calls of hss.h. It stays this object's.
    const hss_tree *get() const noexcept { return handle_.pointer.get(); }

private:
    friend class Mesh;
    friend class Basis;
    friend class Subdivision;

    explicit Tree(detail::Handle<hss_tree> handle) : handle_(std::move(handle)) {}

    detail::Handle<hss_tree> handle_;
};

// Cuts, thick cuts and loops that belong together, b1 of each. Loop i crosses cut i once along its normal, and thick
// cut i sums to 1 round it. For the other cuts both are 0.
class Basis {
public:
    // Gives the cuts: a basis of H2(domain, boundary outside Gamma). See hss_basis_cuts.
    Chains cuts() const;

    // Gives the cuts of a 2D domain that is an oriented manifold: paths of edges, which loop i crosses from right to
    // left. See hss_basis_cut_paths.
    Chains cut_paths() const;

    // Gives for each thick cut what a nodal solver adds to the scalar potential at the corners of cells, per unit of
    // current. See hss_basis_jumps.
    Chains jumps(int32_t width) const;

    // Gives the thick cuts: a basis of H^1(domain, Gamma) on the edges. See hss_basis_thick_cuts.
    Chains thick_cuts() const;

    struct FieldsResult {
        std::vector<double> scales;
        Chains fields;
    };

    // Gives thick cuts with real values, which every domain has: field i is chain i times `scales[i]`. See
    // hss_basis_fields. Arrays: scales[loops].
    FieldsResult fields() const;

    // Gives the loops: a basis of H1(domain, Gamma) apart from its torsion. See hss_basis_loops.
    Chains loops() const;

    // Gives b1 `labels`: for each loop the place in the options' `conductors` of the conductor that it encircles, or -1
    // for none. See hss_basis_labels. Arrays: labels[loops].
    std::vector<int32_t> labels() const;

    struct DirectionsResult {
        std::vector<int32_t> kinds;
        std::vector<double> vectors;
    };

    // Says for each of the options' conductors which way a positive current through its loop runs. See
    // hss_basis_directions. Arrays: kinds[conductors], vectors[conductors][3].
    DirectionsResult directions() const;

    // Gives the homology class of each cycle, as multiples of the loops: a term's index is the number of a loop. See
    // hss_basis_classes.
    Chains classes(const Chains &cycles) const;

    // Gives the rims of the cuts: cycles on the boundary whose surfaces from `hss_solve_batch` are a basis of
    // H2(domain, boundary). See hss_basis_rims.
    Chains rims() const;

    // Gives a basis of H^2(domain, Gamma): b2 fields of flux that have no source in any cell and vanish on Gamma, but
    // have no vector potential. See hss_basis_tubes.
    Chains tubes() const;

    // Gives b2 surfaces that are closed or end on Gamma. See hss_basis_closed_surfaces.
    Chains closed_surfaces() const;

    struct BottlenecksResult {
        std::vector<int32_t> least;
        Chains proofs;
    };

    // Shows what limits `largest_coefficient`, for `HSS_PART_CUTS` or `HSS_PART_THICK_CUTS`. See hss_basis_bottlenecks.
    // Arrays: least[proofs].
    BottlenecksResult bottlenecks(int32_t part) const;

    // For the calls of hss.h. It stays this object's.
    const hss_basis *get() const noexcept { return handle_.pointer.get(); }

private:
    friend class Mesh;
    friend class Tree;
    friend class Subdivision;

    explicit Basis(detail::Handle<hss_basis> handle) : handle_(std::move(handle)) {}

    detail::Handle<hss_basis> handle_;
};

// The barycentric subdivision of a mesh, with the maps that carry chains to it.
class Subdivision {
public:
    // Cuts each tetrahedron into 24, after which every cycle that bounds has a surface without boundary faces. See
    // hss_subdivision_create.
    explicit Subdivision(const Mesh &mesh);

    // Gives a new handle to the fine mesh; free it with `hss_mesh_destroy`. See hss_subdivision_mesh.
    Mesh mesh() const;

    // Carries chains of coarse edges (`dimension` 1) or faces (2) to the fine mesh. See hss_subdivision_carry.
    Chains carry(int32_t dimension, const Chains &chains) const;

    // For the calls of hss.h. It stays this object's.
    const hss_subdivision *get() const noexcept { return handle_.pointer.get(); }

private:
    friend class Mesh;
    friend class Tree;
    friend class Basis;

    explicit Subdivision(detail::Handle<hss_subdivision> handle) : handle_(std::move(handle)) {}

    detail::Handle<hss_subdivision> handle_;
};

// Gives the exact linking number of two closed polygons, by the right-hand rule. See hss_linking_number. Arrays:
// first[n_first][3], second[n_second][3].
inline int64_t linking_number(const Input<double> &first, const Input<double> &second);

// Gives the exact linking numbers of all pairs of closed curves to `matrix`, which has `n_curves * n_curves` entries;
// its diagonal is zero. See hss_linking_matrix. Arrays: xyz[n_points][3], offsets[n_curves + 1],
// segments[n_segments][2], coefficients[n_segments], matrix[n_curves][n_curves].
inline std::vector<int64_t> linking_matrix(const Input<double> &xyz, const Input<int64_t> &offsets,
        const Input<int32_t> &segments = {}, const Input<int32_t> &coefficients = {});

namespace detail {

inline int64_t corners_of(int32_t type) {
    constexpr int64_t corners[] = {3, 4, 4, 8, 6, 5};
    if (type < HSS_CELL_TRIANGLE || type > HSS_CELL_PYRAMID) refuse("the cell type", "# is none of HSS_CELL_*", {type});
    return corners[type - HSS_CELL_TRIANGLE];
}

}  // namespace detail

inline int64_t Mesh::count_cells(const Input<int32_t> &cells, const MeshOptions &options) {
    const Input<int32_t> &types = options.cell_types_;
    if (options.cell_offsets_.data()) {
        detail::check_offsets("cells", options.cell_offsets_, cells.size());
        return options.cell_offsets_.size() - 1;
    }
    if (options.c_.nodes_per_cell != 0) return detail::rows("cells", cells, options.c_.nodes_per_cell);
    if (!types.data()) {
        const int32_t type = options.c_.cell_type;
        return detail::rows("cells", cells, detail::corners_of(type != 0 ? type : int32_t{HSS_CELL_TETRAHEDRON}));
    }
    int64_t corners = 0;
    for (int64_t c = 0; c < types.size(); c++) corners += detail::corners_of(types.data()[c]);
    if (cells.size() != corners) {
        detail::refuse("cells", "has # entries, but must have #, the corners of cell_types", {cells.size(), corners});
    }
    return types.size();
}

inline Mesh::Mesh(const Input<double> &xyz, const Input<int32_t> &cells, const MeshOptions &options)
    : Mesh(create(detail::rows("xyz", xyz, 3), xyz, cells, options)) {}

inline Mesh::Mesh(int64_t n_vertices, const Input<int32_t> &cells, const MeshOptions &options)
    : Mesh(create(n_vertices, {}, cells, options)) {}

inline Mesh Mesh::create(int64_t n_vertices, const Input<double> &xyz, const Input<int32_t> &cells,
                         const MeshOptions &options) {
    detail::Call call;
    const int64_t n_cells = count_cells(cells, options);
    const hss_mesh_options options_c = options.lower(call, n_cells);
    detail::Made<hss_mesh> mesh(hss_mesh_destroy);
    call.finish(hss_mesh_create(n_vertices, xyz.data(), n_cells, cells.data(), &options_c, mesh.place()));
    return Mesh(detail::measure(mesh, {}));
}

inline Mesh Mesh::distributed(const hss_communicator &communicator, const Input<int64_t> &global_vertices,
                              const Input<double> &xyz, const Input<int32_t> &cells, const Input<int32_t> &ghosts,
                              const MeshOptions &options) {
    detail::Call call(&communicator);
    detail::Known known;
    hss_mesh_options options_c{};
    int64_t n_cells = 0;
    try {
        try {
            n_cells = count_cells(cells, options);
            if (xyz.data()) detail::check_size("xyz", xyz, {global_vertices.size(), 3}, ", 3 for each vertex");
            if (ghosts.data()) detail::check_size("ghosts", ghosts, {n_cells}, ", the number of cells");
            options_c = options.lower(call, n_cells);
            known.ranks = std::make_shared<const hss_communicator>(communicator);
            call.agree();
        } catch (...) {
            call.fail();
        }
    } catch (...) {
        // C has not seen the communicator, so it cannot release it.
        if (communicator.release) communicator.release(communicator.handle);
        throw;
    }
    detail::Made<hss_mesh> mesh(hss_mesh_destroy);
    call.finish(hss_mesh_create_distributed(&communicator, global_vertices.size(), global_vertices.data(), xyz.data(),
                                            n_cells, cells.data(), ghosts.data(), &options_c, mesh.place()));
    return Mesh(detail::measure(mesh, known));
}

inline Mesh Mesh::read(const std::string &path, const std::vector<std::string> &regions, const MeshOptions &options) {
    detail::Call call;
    const auto path_c = detail::c_string("path", path);
    const auto regions_c = detail::c_strings("regions", regions);
    const hss_mesh_options options_c = options.lower(call, 0);
    detail::Made<hss_mesh> mesh_c(hss_mesh_destroy);
    call.finish(hss_mesh_read(path_c, static_cast<int64_t>(regions.size()), regions_c.data(), &options_c,
            mesh_c.place()));
    return Mesh(detail::measure(mesh_c, {}));
}

inline Mesh::DiagnoseResult Mesh::diagnose(double tolerance) const {
    detail::Call call;
    int64_t count = 0;
    std::vector<int32_t> defects(detail::entries("defects", {handle_.vertices}));
    std::vector<int32_t> places(detail::entries("places", {handle_.vertices}));
    call.finish(hss_mesh_diagnose(get(), tolerance, &count, defects.data(), places.data()));
    return {count, std::move(defects), std::move(places)};
}

inline int64_t Mesh::count(int32_t dimension) const {
    detail::Call call;
    int64_t count = 0;
    call.finish(hss_mesh_count(get(), dimension, &count));
    return count;
}

inline int32_t Mesh::dimension() const {
    detail::Call call;
    int32_t dimension = 0;
    call.finish(hss_mesh_dimension(get(), &dimension));
    return dimension;
}

inline std::vector<double> Mesh::coordinates() const {
    detail::Call call;
    std::vector<double> xyz(detail::entries("xyz", {handle_.vertices, 3}));
    call.finish(hss_mesh_coordinates(get(), xyz.data()));
    return xyz;
}

inline std::vector<int32_t> Mesh::edges() const {
    detail::Call call;
    std::vector<int32_t> vertices(detail::entries("vertices", {handle_.edges, 2}));
    call.finish(hss_mesh_edges(get(), vertices.data()));
    return vertices;
}

inline Mesh::FacesResult Mesh::faces(int32_t width) const {
    detail::Call call;
    if (width == 0) width = detail::fit_width(handle_, {3, 4, 3, 4, 4, 4});
    std::vector<int32_t> vertices(detail::entries("vertices", {handle_.faces, width}));
    call.finish(hss_mesh_faces(get(), width, vertices.data()));
    return {std::move(vertices), width};
}

inline Mesh::CellsResult Mesh::cells(int32_t width) const {
    detail::Call call;
    if (width == 0) width = detail::fit_width(handle_, {3, 4, 4, 8, 6, 5});
    std::vector<int32_t> vertices(detail::entries("vertices", {handle_.cells, width}));
    call.finish(hss_mesh_cells(get(), width, vertices.data()));
    return {std::move(vertices), width};
}

inline std::vector<int32_t> Mesh::cell_types() const {
    detail::Call call;
    std::vector<int32_t> types(detail::entries("types", {handle_.cells}));
    call.finish(hss_mesh_cell_types(get(), types.data()));
    return types;
}

inline std::vector<int32_t> Mesh::cell_tags() const {
    detail::Call call;
    std::vector<int32_t> tags(detail::entries("tags", {handle_.cells}));
    call.finish(hss_mesh_cell_tags(get(), tags.data()));
    return tags;
}

inline Mesh::CellEdgesResult Mesh::cell_edges(int32_t width) const {
    detail::Call call;
    if (width == 0) width = detail::fit_width(handle_, {3, 4, 6, 12, 9, 8});
    std::vector<int32_t> edges(detail::entries("edges", {handle_.cells, width}));
    std::vector<int32_t> signs(detail::entries("signs", {handle_.cells, width}));
    call.finish(hss_mesh_cell_edges(get(), width, edges.data(), signs.data()));
    return {std::move(edges), std::move(signs), width};
}

inline Mesh::CellFacesResult Mesh::cell_faces(int32_t width) const {
    detail::Call call;
    if (width == 0) width = detail::fit_width(handle_, {1, 1, 4, 6, 5, 5});
    std::vector<int32_t> faces(detail::entries("faces", {handle_.cells, width}));
    std::vector<int32_t> signs(detail::entries("signs", {handle_.cells, width}));
    call.finish(hss_mesh_cell_faces(get(), width, faces.data(), signs.data()));
    return {std::move(faces), std::move(signs), width};
}

inline Mesh::FindEdgesResult Mesh::find_edges(const Input<int32_t> &vertices) const {
    detail::Call call;
    const int64_t n = detail::rows("vertices", vertices, 2);
    std::vector<int32_t> edges(detail::entries("edges", {n}));
    std::vector<int32_t> signs(detail::entries("signs", {n}));
    call.finish(hss_mesh_find_edges(get(), n, vertices.data(), edges.data(), signs.data()));
    return {std::move(edges), std::move(signs)};
}

inline Mesh::FindFacesResult Mesh::find_faces(int32_t width, const Input<int32_t> &vertices) const {
    detail::Call call;
    const int64_t n = detail::rows("vertices", vertices, width);
    std::vector<int32_t> faces(detail::entries("faces", {n}));
    std::vector<int32_t> signs(detail::entries("signs", {n}));
    call.finish(hss_mesh_find_faces(get(), n, width, vertices.data(), faces.data(), signs.data()));
    return {std::move(faces), std::move(signs)};
}

inline Chains Mesh::cycles(const Input<int64_t> &offsets, const Input<int32_t> &vertices) const {
    detail::Call call;
    const int64_t n_paths = offsets.size() - 1;
    detail::check_offsets("vertices", offsets, vertices.size());
    detail::Made<hss_chains> cycles_c(hss_chains_destroy);
    call.finish(hss_mesh_cycles(get(), n_paths, offsets.data(), vertices.data(), cycles_c.place()));
    return detail::take_chains(cycles_c);
}

inline Chains Mesh::paths(const Input<int64_t> &offsets, const Input<int32_t> &vertices) const {
    detail::Call call;
    const int64_t n_paths = offsets.size() - 1;
    detail::check_offsets("vertices", offsets, vertices.size());
    detail::Made<hss_chains> paths_c(hss_chains_destroy);
    call.finish(hss_mesh_paths(get(), n_paths, offsets.data(), vertices.data(), paths_c.place()));
    return detail::take_chains(paths_c);
}

inline Chains Mesh::boundary() const {
    detail::Call call;
    detail::Made<hss_chains> components_c(hss_chains_destroy);
    call.finish(hss_mesh_boundary(get(), components_c.place()));
    return detail::take_chains(components_c);
}

inline int32_t Mesh::group_tag(int32_t dimension, const std::string &name) const {
    detail::Call call;
    const auto name_c = detail::c_string("name", name);
    int32_t tag = 0;
    call.finish(hss_mesh_group_tag(get(), dimension, name_c, &tag));
    return tag;
}

inline Chains Mesh::group(int32_t dimension, int32_t tag) const {
    detail::Call call;
    detail::Made<hss_chains> chain_c(hss_chains_destroy);
    call.finish(hss_mesh_group(get(), dimension, tag, chain_c.place()));
    return detail::take_chains(chain_c);
}

inline Mesh::FileTagsResult Mesh::file_tags() const {
    detail::Call call;
    std::vector<int64_t> node_tags(detail::entries("node_tags", {handle_.vertices}));
    std::vector<int64_t> element_tags(detail::entries("element_tags", {handle_.cells}));
    call.finish(hss_mesh_file_tags(get(), node_tags.data(), element_tags.data()));
    return {std::move(node_tags), std::move(element_tags)};
}

inline bool Mesh::periodic_ignored() const {
    detail::Call call;
    int32_t ignored = 0;
    call.finish(hss_mesh_periodic_ignored(get(), &ignored));
    return ignored != 0;
}

inline std::vector<int32_t> Mesh::origins(int32_t dimension) const {
    detail::Call call;
    std::vector<int32_t> origins(detail::entries("origins", {detail::count_entities(handle_, dimension)}));
    call.finish(hss_mesh_origins(get(), dimension, origins.data()));
    return origins;
}

inline Tree::Tree(const Mesh &mesh, const TreeOptions &options) {
    detail::Call call(mesh.handle_.ranks.get());
    try {
        const hss_tree_options options_c = options.lower(call);
        detail::Made<hss_tree> tree_c(hss_tree_destroy);
        call.agree();
        call.finish(hss_tree_build(mesh.get(), &options_c, tree_c.place()));
        handle_ = detail::measure(tree_c, mesh.handle_, options_c);
    } catch (...) {
        call.fail();
    }
}

inline std::array<int64_t, 3> Tree::betti() const {
    detail::Call call;
    std::array<int64_t, 3> betti{};
    call.finish(hss_tree_betti(get(), betti.data()));
    return betti;
}

inline std::vector<int64_t> Tree::torsion() const {
    detail::Call call;
    int64_t count = 0;
    std::vector<int64_t> orders;
    call.finish(hss_tree_torsion(get(), &count, nullptr));
    orders.resize(static_cast<std::size_t>(count));
    call.finish(hss_tree_torsion(get(), &count, orders.data()));
    return orders;
}

inline Mesh Tree::mesh() const {
    detail::Call call;
    detail::Made<hss_mesh> mesh_c(hss_mesh_destroy);
    call.finish(hss_tree_mesh(get(), mesh_c.place()));
    return Mesh(detail::measure(mesh_c, handle_));
}

inline Chains Tree::boundary() const {
    detail::Call call;
    detail::Made<hss_chains> components_c(hss_chains_destroy);
    call.finish(hss_tree_boundary(get(), components_c.place()));
    return detail::take_chains(components_c);
}

inline Tree::DiagnoseResult Tree::diagnose(double tolerance) const {
    detail::Call call;
    int64_t count = 0;
    std::vector<int32_t> defects(detail::entries("defects", {handle_.given_vertices}));
    std::vector<int32_t> places(detail::entries("places", {handle_.given_vertices}));
    call.finish(hss_tree_diagnose(get(), tolerance, &count, defects.data(), places.data()));
    return {count, std::move(defects), std::move(places)};
}

inline Basis Tree::basis(const BasisOptions &options) const {
    detail::Call call(handle_.ranks.get());
    try {
        const hss_basis_options options_c = options.lower(call, handle_);
        detail::Made<hss_basis> basis_c(hss_basis_destroy);
        call.agree();
        call.finish(hss_basis_create(get(), &options_c, basis_c.place()));
        return Basis(detail::measure(basis_c, handle_, options_c));
    } catch (...) {
        call.fail();
    }
}

inline Chains Basis::cuts() const {
    detail::Call call(handle_.ranks.get());
    try {
        detail::Made<hss_chains> surfaces_c(hss_chains_destroy);
        call.agree();
        call.finish(hss_basis_cuts(get(), surfaces_c.place()));
        return detail::take_chains(surfaces_c);
    } catch (...) {
        call.fail();
    }
}

inline Chains Basis::cut_paths() const {
    detail::Call call;
    detail::Made<hss_chains> paths_c(hss_chains_destroy);
    call.finish(hss_basis_cut_paths(get(), paths_c.place()));
    return detail::take_chains(paths_c);
}

inline Chains Basis::jumps(int32_t width) const {
    detail::Call call(handle_.ranks.get());
    try {
        detail::Made<hss_chains> jumps_c(hss_chains_destroy);
        call.agree();
        call.finish(hss_basis_jumps(get(), width, jumps_c.place()));
        return detail::take_chains(jumps_c);
    } catch (...) {
        call.fail();
    }
}

inline Chains Basis::thick_cuts() const {
    detail::Call call(handle_.ranks.get());
    try {
        detail::Made<hss_chains> cochains_c(hss_chains_destroy);
        call.agree();
        call.finish(hss_basis_thick_cuts(get(), cochains_c.place()));
        return detail::take_chains(cochains_c);
    } catch (...) {
        call.fail();
    }
}

inline Basis::FieldsResult Basis::fields() const {
    detail::Call call(handle_.ranks.get());
    try {
        std::vector<double> scales(detail::entries("scales", {handle_.loops}));
        detail::Made<hss_chains> fields_c(hss_chains_destroy);
        call.agree();
        call.finish(hss_basis_fields(get(), scales.data(), fields_c.place()));
        return {std::move(scales), detail::take_chains(fields_c)};
    } catch (...) {
        call.fail();
    }
}

inline Chains Basis::loops() const {
    detail::Call call;
    detail::Made<hss_chains> cycles_c(hss_chains_destroy);
    call.finish(hss_basis_loops(get(), cycles_c.place()));
    return detail::take_chains(cycles_c);
}

inline std::vector<int32_t> Basis::labels() const {
    detail::Call call;
    std::vector<int32_t> labels(detail::entries("labels", {handle_.loops}));
    call.finish(hss_basis_labels(get(), labels.data()));
    return labels;
}

inline Basis::DirectionsResult Basis::directions() const {
    detail::Call call;
    std::vector<int32_t> kinds(detail::entries("kinds", {handle_.conductors}));
    std::vector<double> vectors(detail::entries("vectors", {handle_.conductors, 3}));
    call.finish(hss_basis_directions(get(), kinds.data(), vectors.data()));
    return {std::move(kinds), std::move(vectors)};
}

inline Chains Basis::classes(const Chains &cycles) const {
    detail::Call call;
    const hss_batch *cycles_c = call.lend(cycles);
    detail::Made<hss_chains> classes_c(hss_chains_destroy);
    call.finish(hss_basis_classes(get(), cycles_c, classes_c.place()));
    return detail::take_chains(classes_c);
}

inline Chains Basis::rims() const {
    detail::Call call;
    detail::Made<hss_chains> cycles_c(hss_chains_destroy);
    call.finish(hss_basis_rims(get(), cycles_c.place()));
    return detail::take_chains(cycles_c);
}

inline Chains Basis::tubes() const {
    detail::Call call;
    detail::Made<hss_chains> fluxes_c(hss_chains_destroy);
    call.finish(hss_basis_tubes(get(), fluxes_c.place()));
    return detail::take_chains(fluxes_c);
}

inline Chains Basis::closed_surfaces() const {
    detail::Call call;
    detail::Made<hss_chains> surfaces_c(hss_chains_destroy);
    call.finish(hss_basis_closed_surfaces(get(), surfaces_c.place()));
    return detail::take_chains(surfaces_c);
}

inline Basis::BottlenecksResult Basis::bottlenecks(int32_t part) const {
    detail::Call call;
    std::vector<int32_t> least;
    detail::Made<hss_chains> proofs_c(hss_chains_destroy);
    call.finish(hss_basis_bottlenecks(get(), part, nullptr, proofs_c.place()));
    least.resize(static_cast<std::size_t>(detail::take_chains(proofs_c).size()));
    call.finish(hss_basis_bottlenecks(get(), part, least.data(), proofs_c.place()));
    return {std::move(least), detail::take_chains(proofs_c)};
}

inline Chains Tree::thicken(const Chains &cuts) const {
    detail::Call call;
    const hss_batch *cuts_c = call.lend(cuts);
    detail::Made<hss_chains> cochains_c(hss_chains_destroy);
    call.finish(hss_thicken(get(), cuts_c, cochains_c.place()));
    return detail::take_chains(cochains_c);
}

inline Chains Tree::jumps(const Chains &cuts, int32_t width) const {
    detail::Call call;
    const hss_batch *cuts_c = call.lend(cuts);
    detail::Made<hss_chains> jumps_c(hss_chains_destroy);
    call.finish(hss_jumps(get(), cuts_c, width, jumps_c.place()));
    return detail::take_chains(jumps_c);
}

inline Tree::SourceFromCoilsResult Tree::source_from_coils(const Input<int32_t> &tags,
        const Input<double> &ampere_turns, const CoilOptions &options, int64_t n_fields) const {
    detail::Call call(handle_.ranks.get());
    try {
        const int64_t n_coils = tags.size();
        detail::check_size("ampere_turns", ampere_turns, {n_coils}, ", the number of coils");
        const hss_coil_options options_c = options.lower(call, handle_, n_coils, n_fields);
        std::vector<double> circulation(detail::entries("circulation", {n_fields, handle_.edges}));
        std::vector<double> flux(detail::entries("flux", {n_fields, handle_.faces}));
        std::vector<int32_t> kinds(detail::entries("kinds", {n_coils}));
        std::vector<double> vectors(detail::entries("vectors", {n_coils, 3}));
        call.agree();
        call.finish(hss_source_from_coils(get(), n_coils, tags.data(), ampere_turns.data(), &options_c, n_fields,
                circulation.data(), flux.data(), kinds.data(), vectors.data()));
        return {std::move(circulation), std::move(flux), std::move(kinds), std::move(vectors)};
    } catch (...) {
        call.fail();
    }
}

inline Tree::SourceWithResistancesResult Tree::source_with_resistances(const Input<int32_t> &tags,
        const Input<double> &ampere_turns, const CoilOptions &options, int64_t n_fields) const {
    detail::Call call(handle_.ranks.get());
    try {
        const int64_t n_coils = tags.size();
        detail::check_size("ampere_turns", ampere_turns, {n_coils}, ", the number of coils");
        const hss_coil_options options_c = options.lower(call, handle_, n_coils, n_fields);
        std::vector<double> circulation(detail::entries("circulation", {n_fields, handle_.edges}));
        std::vector<double> flux(detail::entries("flux", {n_fields, handle_.faces}));
        std::vector<int32_t> kinds(detail::entries("kinds", {n_coils}));
        std::vector<double> vectors(detail::entries("vectors", {n_coils, 3}));
        std::vector<double> resistances(detail::entries("resistances", {n_coils}));
        std::vector<double> port_resistances(detail::entries("port_resistances", {options_c.n_ports,
                options_c.n_ports}));
        call.agree();
        call.finish(hss_source_with_resistances(get(), n_coils, tags.data(), ampere_turns.data(), &options_c, n_fields,
                circulation.data(), flux.data(), kinds.data(), vectors.data(), resistances.data(),
                port_resistances.data()));
        return {std::move(circulation), std::move(flux), std::move(kinds), std::move(vectors), std::move(resistances),
                std::move(port_resistances)};
    } catch (...) {
        call.fail();
    }
}

inline Tree::SourceFromDensityResult Tree::source_from_density(const Input<double> &density,
        const DensityOptions &options) const {
    detail::Call call(handle_.ranks.get());
    try {
        detail::check_size("density", density, {handle_.cells, 3}, ", the number of cells times 3");
        const hss_density_options options_c = options.lower(call, handle_);
        std::vector<double> circulation(detail::entries("circulation", {handle_.edges}));
        std::vector<double> flux(detail::entries("flux", {handle_.faces}));
        double change = 0;
        call.agree();
        call.finish(hss_source_from_density(get(), density.data(), nullptr, &call, &options_c, circulation.data(),
                flux.data(), &change));
        return {std::move(circulation), std::move(flux), change};
    } catch (...) {
        call.fail();
    }
}

inline Tree::SourceFromDensityResult Tree::source_from_density(const Density &density,
        const DensityOptions &options) const {
    detail::Call call(handle_.ranks.get());
    try {
        const hss_density_options options_c = options.lower(call, handle_);
        std::vector<double> circulation(detail::entries("circulation", {handle_.edges}));
        std::vector<double> flux(detail::entries("flux", {handle_.faces}));
        double change = 0;
        call.agree();
        call.finish(hss_source_from_density(get(), nullptr, call.lend(density), &call, &options_c, circulation.data(),
                flux.data(), &change));
        return {std::move(circulation), std::move(flux), change};
    } catch (...) {
        call.fail();
    }
}

inline Mesh::CellFieldsResult Mesh::cell_fields(const Input<double> &circulation, int64_t n_fields) const {
    detail::Call call;
    detail::check_size("circulation", circulation, {n_fields, handle_.edges},
            ", the number of fields times the number of edges");
    std::vector<double> values(detail::entries("values", {n_fields, handle_.cells, 3}));
    std::vector<double> curls(detail::entries("curls", {n_fields, handle_.cells, 3}));
    call.finish(hss_cell_fields(get(), n_fields, circulation.data(), values.data(), curls.data()));
    return {std::move(values), std::move(curls)};
}

inline Tree::RepairFluxResult Tree::repair_flux(const Input<double> &flux, const RepairOptions &options,
        int64_t n_fields) const {
    detail::Call call;
    detail::check_size("flux", flux, {n_fields, handle_.faces}, ", the number of fields times the number of faces");
    const hss_repair_options options_c = options.lower(call);
    std::vector<double> repaired(detail::entries("repaired", {n_fields, handle_.faces}));
    std::vector<double> changes(detail::entries("changes", {n_fields}));
    call.finish(hss_repair_flux(get(), n_fields, flux.data(), &options_c, repaired.data(), changes.data()));
    return {std::move(repaired), std::move(changes)};
}

inline std::vector<double> Tree::vector_potential(const Input<double> &flux, const PotentialOptions &options,
        int64_t n_fields) const {
    detail::Call call(handle_.ranks.get());
    try {
        detail::check_size("flux", flux, {n_fields, handle_.faces}, ", the number of fields times the number of faces");
        const hss_potential_options options_c = options.lower(call, handle_, n_fields);
        std::vector<double> circulation(detail::entries("circulation", {n_fields, handle_.edges}));
        call.agree();
        call.finish(hss_vector_potential(get(), n_fields, flux.data(), &options_c, circulation.data()));
        return circulation;
    } catch (...) {
        call.fail();
    }
}

inline std::vector<double> Tree::potential_from_wall(const Basis &basis, const Input<double> &flux,
        const Input<double> &cut_fluxes, const PotentialOptions &options, int64_t n_fields) const {
    detail::Call call;
    detail::check_size("flux", flux, {n_fields, handle_.faces}, ", the number of fields times the number of faces");
    const int64_t n_cuts = detail::extent("cut_fluxes", cut_fluxes, n_fields);
    const hss_potential_options options_c = options.lower(call, handle_, n_fields);
    std::vector<double> circulation(detail::entries("circulation", {n_fields, handle_.edges}));
    call.finish(hss_potential_from_wall(get(), basis.get(), n_fields, flux.data(), n_cuts, cut_fluxes.data(),
            &options_c, circulation.data()));
    return circulation;
}

inline std::vector<double> Tree::nodal_potential(const Input<double> &flux, double tolerance) const {
    detail::Call call;
    detail::check_size("flux", flux, {handle_.edges}, ", the number of edges");
    std::vector<double> values(detail::entries("values", {handle_.vertices}));
    call.finish(hss_nodal_potential(get(), flux.data(), tolerance, values.data()));
    return values;
}

inline Chains Tree::free_fields(const Input<double> &flux, const PotentialOptions &options, int64_t n_fields) const {
    detail::Call call;
    detail::check_size("flux", flux, {n_fields, handle_.faces}, ", the number of fields times the number of faces");
    const hss_potential_options options_c = options.lower(call, handle_, n_fields);
    detail::Made<hss_chains> fields_c(hss_chains_destroy);
    call.finish(hss_free_fields(get(), n_fields, flux.data(), &options_c, fields_c.place()));
    return detail::take_chains(fields_c);
}

inline std::vector<int32_t> Tree::gauge_edges() const {
    detail::Call call;
    int64_t count = 0;
    std::vector<int32_t> edges;
    call.finish(hss_tree_gauge_edges(get(), &count, nullptr));
    edges.resize(static_cast<std::size_t>(count));
    call.finish(hss_tree_gauge_edges(get(), &count, edges.data()));
    return edges;
}

inline std::vector<int32_t> Tree::full_gauge() const {
    detail::Call call;
    int64_t count = 0;
    std::vector<int32_t> edges;
    call.finish(hss_tree_full_gauge(get(), &count, nullptr));
    edges.resize(static_cast<std::size_t>(count));
    call.finish(hss_tree_full_gauge(get(), &count, edges.data()));
    return edges;
}

inline Chains Tree::solve_batch(const Chains &cycles, const SolveOptions &options,
        std::vector<hss_status> *statuses) const {
    detail::Call call(handle_.ranks.get());
    try {
        const hss_batch *cycles_c = call.lend(cycles);
        const hss_solve_options options_c = options.lower(call, handle_);
        if (statuses) statuses->resize(detail::entries("statuses", {cycles_c->n_chains}));
        detail::Made<hss_chains> surfaces_c(hss_chains_destroy);
        call.agree();
        call.finish(hss_solve_batch(get(), cycles_c->n_chains, cycles_c->offsets, cycles_c->indices,
                cycles_c->coefficients, &options_c, statuses ? statuses->data() : nullptr, surfaces_c.place()));
        return detail::take_chains(surfaces_c);
    } catch (...) {
        call.fail();
    }
}

inline std::vector<SurfaceReport> Mesh::report_surfaces(const Chains &surfaces) const {
    detail::Call call;
    const hss_batch *surfaces_c = call.lend(surfaces);
    std::vector<SurfaceReport> reports(detail::entries("reports", {surfaces_c->n_chains}));
    call.finish(hss_report_surfaces(get(), surfaces_c->n_chains, surfaces_c->offsets, surfaces_c->indices,
            surfaces_c->coefficients, reports.data()));
    return reports;
}

inline int64_t linking_number(const Input<double> &first, const Input<double> &second) {
    detail::Call call;
    const int64_t n_first = detail::rows("first", first, 3);
    const int64_t n_second = detail::rows("second", second, 3);
    int64_t number = 0;
    call.finish(hss_linking_number(0, n_first, first.data(), n_second, second.data(), &number));
    return number;
}

inline std::vector<int64_t> linking_matrix(const Input<double> &xyz, const Input<int64_t> &offsets,
        const Input<int32_t> &segments, const Input<int32_t> &coefficients) {
    detail::Call call;
    detail::check_curves(xyz, offsets, segments);
    const int64_t n_points = detail::rows("xyz", xyz, 3);
    const int64_t n_curves = offsets.size() - 1;
    const int64_t n_segments = detail::rows("segments", segments, 2);
    if (coefficients.data()) {
        detail::check_size("coefficients", coefficients, {n_segments}, ", the number of segments");
    }
    std::vector<int64_t> matrix(detail::entries("matrix", {n_curves, n_curves}));
    call.finish(hss_linking_matrix(0, n_points, xyz.data(), n_curves, offsets.data(), segments.data(),
            coefficients.data(), matrix.data()));
    return matrix;
}

inline std::vector<int64_t> Mesh::linking_matrix(const Chains &cycles) const {
    detail::Call call;
    const hss_batch *cycles_c = call.lend(cycles);
    std::vector<int64_t> matrix(detail::entries("matrix", {cycles_c->n_chains, cycles_c->n_chains}));
    call.finish(hss_mesh_linking_matrix(get(), cycles_c->n_chains, cycles_c->offsets, cycles_c->indices,
            cycles_c->coefficients, matrix.data()));
    return matrix;
}

inline Chains Tree::cuts(const BasisOptions &options) const {
    detail::Call call(handle_.ranks.get());
    try {
        const hss_basis_options options_c = options.lower(call, handle_);
        detail::Made<hss_chains> surfaces_c(hss_chains_destroy);
        call.agree();
        call.finish(hss_cuts(get(), &options_c, surfaces_c.place()));
        return detail::take_chains(surfaces_c);
    } catch (...) {
        call.fail();
    }
}

inline Tree::ConductorCutsResult Tree::conductor_cuts(const BasisOptions &options) const {
    detail::Call call(handle_.ranks.get());
    try {
        const hss_basis_options options_c = options.lower(call, handle_);
        std::vector<int32_t> labels(detail::entries("labels", {detail::count_b1(handle_)}));
        detail::Made<hss_chains> surfaces_c(hss_chains_destroy);
        call.agree();
        call.finish(hss_conductor_cuts(get(), &options_c, labels.data(), surfaces_c.place()));
        return {std::move(labels), detail::take_chains(surfaces_c)};
    } catch (...) {
        call.fail();
    }
}

inline Chains Tree::cohomology(const BasisOptions &options) const {
    detail::Call call(handle_.ranks.get());
    try {
        const hss_basis_options options_c = options.lower(call, handle_);
        detail::Made<hss_chains> cochains_c(hss_chains_destroy);
        call.agree();
        call.finish(hss_cohomology(get(), &options_c, cochains_c.place()));
        return detail::take_chains(cochains_c);
    } catch (...) {
        call.fail();
    }
}

inline Chains Tree::loops(const BasisOptions &options) const {
    detail::Call call(handle_.ranks.get());
    try {
        const hss_basis_options options_c = options.lower(call, handle_);
        detail::Made<hss_chains> cycles_c(hss_chains_destroy);
        call.agree();
        call.finish(hss_loops(get(), &options_c, cycles_c.place()));
        return detail::take_chains(cycles_c);
    } catch (...) {
        call.fail();
    }
}

inline Chains Tree::classes(const Chains &cycles, const BasisOptions &options) const {
    detail::Call call(handle_.ranks.get());
    try {
        const hss_batch *cycles_c = call.lend(cycles);
        const hss_basis_options options_c = options.lower(call, handle_);
        detail::Made<hss_chains> classes_c(hss_chains_destroy);
        call.agree();
        call.finish(hss_classes(get(), cycles_c, &options_c, classes_c.place()));
        return detail::take_chains(classes_c);
    } catch (...) {
        call.fail();
    }
}

inline Chains Tree::cut_boundaries(const BasisOptions &options) const {
    detail::Call call(handle_.ranks.get());
    try {
        const hss_basis_options options_c = options.lower(call, handle_);
        detail::Made<hss_chains> cycles_c(hss_chains_destroy);
        call.agree();
        call.finish(hss_cut_boundaries(get(), &options_c, cycles_c.place()));
        return detail::take_chains(cycles_c);
    } catch (...) {
        call.fail();
    }
}

inline std::vector<int32_t> Tree::zero_faces() const {
    detail::Call call;
    int64_t count = 0;
    std::vector<int32_t> faces;
    call.finish(hss_tree_zero_faces(get(), &count, nullptr));
    faces.resize(static_cast<std::size_t>(count));
    call.finish(hss_tree_zero_faces(get(), &count, faces.data()));
    return faces;
}

inline Tree Tree::from_zero_faces(const Mesh &mesh, const Input<int32_t> &faces, const TreeOptions &options) {
    detail::Call call(mesh.handle_.ranks.get());
    try {
        const int64_t n_faces = faces.size();
        const hss_tree_options options_c = options.lower(call);
        detail::Made<hss_tree> tree_c(hss_tree_destroy);
        call.agree();
        call.finish(hss_tree_from_zero_faces(mesh.get(), n_faces, faces.data(), &options_c, tree_c.place()));
        return Tree(detail::measure(tree_c, mesh.handle_, options_c));
    } catch (...) {
        call.fail();
    }
}

inline int64_t Tree::stalls() const {
    detail::Call call;
    int64_t stalls = 0;
    call.finish(hss_tree_stalls(get(), &stalls));
    return stalls;
}

inline std::vector<int32_t> Tree::corners(int32_t dimension) const {
    detail::Call call;
    int64_t count = 0;
    std::vector<int32_t> indices;
    call.finish(hss_tree_corners(get(), dimension, &count, nullptr));
    indices.resize(static_cast<std::size_t>(count));
    call.finish(hss_tree_corners(get(), dimension, &count, indices.data()));
    return indices;
}

inline std::vector<int32_t> Tree::find_corner_edges(const Chains &cycles) const {
    detail::Call call;
    const hss_batch *cycles_c = call.lend(cycles);
    std::vector<int32_t> corner_edges(detail::entries("corner_edges", {cycles_c->n_chains}));
    call.finish(hss_find_corner_edges(get(), cycles_c->n_chains, cycles_c->offsets, cycles_c->indices,
            cycles_c->coefficients, corner_edges.data()));
    return corner_edges;
}

inline std::vector<bool> Tree::bounds_by_linking(const Chains &cycles) const {
    detail::Call call;
    const hss_batch *cycles_c = call.lend(cycles);
    std::vector<int32_t> bounds(detail::entries("bounds", {cycles_c->n_chains}));
    call.finish(hss_bounds_by_linking(get(), cycles_c->n_chains, cycles_c->offsets, cycles_c->indices,
            cycles_c->coefficients, bounds.data()));
    return std::vector<bool>(bounds.begin(), bounds.end());
}

inline std::vector<int32_t> Tree::solve_by_formula(const Chains &cycles, const Input<int32_t> &faces) const {
    detail::Call call;
    const hss_batch *cycles_c = call.lend(cycles);
    const int64_t n_faces = faces.size();
    std::vector<int32_t> values(detail::entries("values", {cycles_c->n_chains, n_faces}));
    call.finish(hss_solve_by_formula(get(), cycles_c->n_chains, cycles_c->offsets, cycles_c->indices,
            cycles_c->coefficients, n_faces, faces.data(), values.data()));
    return values;
}

inline Tree::SolveByEliminationResult Tree::solve_by_elimination(const Chains &cycles) const {
    detail::Call call;
    const hss_batch *cycles_c = call.lend(cycles);
    std::vector<int64_t> stalls(detail::entries("stalls", {cycles_c->n_chains}));
    detail::Made<hss_chains> surfaces_c(hss_chains_destroy);
    call.finish(hss_solve_by_elimination(get(), cycles_c->n_chains, cycles_c->offsets, cycles_c->indices,
            cycles_c->coefficients, stalls.data(), surfaces_c.place()));
    return {std::move(stalls), detail::take_chains(surfaces_c)};
}

inline Subdivision::Subdivision(const Mesh &mesh) {
    detail::Call call;
    detail::Made<hss_subdivision> subdivision_c(hss_subdivision_destroy);
    call.finish(hss_subdivision_create(mesh.get(), subdivision_c.place()));
    handle_ = detail::measure(subdivision_c, mesh.handle_);
}

inline Mesh Subdivision::mesh() const {
    detail::Call call;
    detail::Made<hss_mesh> fine_c(hss_mesh_destroy);
    call.finish(hss_subdivision_mesh(get(), fine_c.place()));
    return Mesh(detail::measure(fine_c, handle_));
}

inline Chains Subdivision::carry(int32_t dimension, const Chains &chains) const {
    detail::Call call;
    const hss_batch *chains_c = call.lend(chains);
    detail::Made<hss_chains> carried_c(hss_chains_destroy);
    call.finish(hss_subdivision_carry(get(), dimension, chains_c->n_chains, chains_c->offsets, chains_c->indices,
            chains_c->coefficients, carried_c.place()));
    return detail::take_chains(carried_c);
}

}  // namespace hss

#endif  // HSS_HPP
