subroutine print_version()
  use hss
  implicit none
  print "(2a)", "hss ", hss_version()
end subroutine
