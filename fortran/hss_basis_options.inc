! The optional arguments that all calls for a basis share.
integer(i32), intent(in), optional :: shrink, threads
logical, intent(in), optional :: by_area, unpaired
real(f64), intent(in), optional, target :: weights(:)
type(hss_chains), intent(in), optional, target :: loops
integer(i32), intent(in), optional, target :: conductors(:)
class(hss_progress), intent(inout), optional, target :: progress
