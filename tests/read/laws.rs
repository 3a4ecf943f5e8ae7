//! What holds for every file that is accepted. The fuzzer checks the same.

use hss::MeshFile;
use std::collections::HashSet;

pub fn check(file: &MeshFile) {
    let vertices = file.coordinates().len();
    let cells = file.shapes().len();
    assert!(cells > 0);
    assert_eq!(file.element_tags().len(), cells);
    assert_eq!(file.shapes().iter().map(|shape| shape.corners()).sum::<usize>(), file.corners().len());
    assert!(file.coordinates().iter().flatten().all(|x| x.is_finite()));
    assert_eq!(file.node_tags().len(), vertices);
    assert_eq!(file.node_tags().iter().collect::<HashSet<_>>().len(), vertices);
    let used: HashSet<u32> = file.corners().iter().copied().collect();
    assert_eq!(used, (0..vertices as u32).collect());

    assert!(file.groups().is_sorted_by(|a, b| (a.dimension(), a.tag()) < (b.dimension(), b.tag())));
    for group in file.groups() {
        assert!(group.tag() >= 0);
        assert!(group.cells().is_sorted_by(|a, b| a < b));
        assert!(group.cells().iter().all(|&cell| group.dimension() == 3 && (cell as usize) < cells));
        for element in group.elements() {
            assert!(matches!((group.dimension(), element.len()), (0, 1) | (1, 2) | (2, 3 | 4)));
            assert!(element.iter().all(|vertex| used.contains(vertex)));
        }
    }
}
