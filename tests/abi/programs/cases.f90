! As cases.c.
program cases
  use, intrinsic :: iso_fortran_env, only: int64
  use steammedium
  implicit none
  integer(c_int), allocatable :: codes(:)
  real(c_double), allocatable :: values(:, :)
  integer :: formulation, flags, pair, options, last, k, failed
  real(c_double) :: a, b
  type(c_ptr) :: water
  type(stm_state) :: state

  last = 0
  do while (len(stm_property_name(last + 1)) > 0)
    last = last + 1
  end do
  allocate (codes(last + 3), values(1, last + 3))
  codes(:) = [(k, k = 0, last), &
              stm_derivative_code(STM_PROP_RHO, [STM_PROP_P, STM_PROP_H], [STM_PROP_H, STM_PROP_P])]
  do
    read (*, *, iostat=failed) formulation, flags, pair, options, a, b
    if (failed /= 0) exit
    water = stm_builtin(formulation, flags)
    call stm_solve(water, pair, a, b, options, state)
    print '(*(1x, i0))', &
      (transfer(stm_property(water, state, codes(k)), 0_int64), k = 1, size(codes))
    if (stm_array(water, pair, options, [a], [b], codes, values) /= state%status) error stop 2
    print '(*(1x, i0))', transfer(values, [0_int64])
  end do
end program cases
