! What the module adds to the C functions: arrays, pure use, array sections, optional
! arguments and text. Each check prints its name if it fails.
program habits
  use, intrinsic :: ieee_arithmetic, only: ieee_is_nan
  use, intrinsic :: iso_c_binding, only: c_intptr_t, c_loc, c_size_t
  use steammedium
  implicit none
  integer, parameter :: dp = c_double, n = 6
  real(dp), parameter :: p(n) = [1e5_dp, 1e6_dp, 3e6_dp, 2e7_dp, 3e7_dp, -1.0_dp]
  real(dp), parameter :: h(n) = [2e5_dp, 3e6_dp, 5e5_dp, 2e6_dp, 2e6_dp, 1e5_dp]
  integer(c_int), parameter :: codes(2) = [STM_PROP_T, STM_PROP_RHO]
  type :: model
    type(c_ptr) :: fluid
  end type model
  type(model) :: plant
  type(c_ptr) :: water, media(2)
  type(stm_state) :: states(n), state
  type(stm_saturation) :: line
  type(stm_range) :: limits
  real(dp) :: T(n), again(n), values(n, 2), wide(2 * n, 2), grid(2, 2), block(1, 2, 3)
  real(dp), target :: column(n)
  integer(c_int) :: statuses(n), status, i, wrong
  character(len=STM_TEXT_SIZE) :: text
  character(len=9) :: short

  water = stm_builtin(STM_IF97, 0)
  call check("builtin", c_associated(water) .and. .not. c_associated(stm_builtin(99, 0)))

  T = stm_T_ph(water, p, h)
  call check("arrays", abs(T(3) - 391.798509_dp) < 5e-7_dp .and. ieee_is_nan(T(n)))
  grid = stm_T_ph(water, reshape(p(:4), [2, 2]), reshape(h(:4), [2, 2]))
  call check("rank 2", all(grid(:, 2) == T(3:4)))
  block = stm_T_ph(water, p(3), reshape(h, [1, 2, 3]))
  call check("scalar beside rank 3", block(1, 1, 2) == T(3))
  again = stm_T_ph(water, p, h(3))
  call check("scalar second", again(3) == T(3))
  again = stm_surface_tension_T(T)
  call check("no medium", again(3) == stm_surface_tension_T(T(3)) .and. again(3) > 0.05_dp)
  again = stm_T_ph(stm_builtin(STM_IF97, 0), p, h)
  call check("medium from a function", all(again(:5) == T(:5)))
  plant%fluid = water
  again = stm_T_ph(plant%fluid, p, h)
  call check("medium from a component", all(again(:5) == T(:5)))
  call check("medium from an argument", all(temperatures(water, p(:5), h(:5)) == T(:5)))
  media = stm_builtin(STM_IF97, [0, STM_REFINE])
  call check("refined", abs(stm_T_ph(media(2), p(3), h(3)) - 391.791991_dp) < 5e-7_dp)
  again = stm_T_ph(media(1), p, h)
  call check("medium from an array", all(again(:5) == T(:5)))
  call stm_solve(water, STM_PAIR_PH, p, h, 0, states)
  call check("states", all(states(:5)%T == T(:5)))
  again = stm_viscosity(water, states)
  call check("their properties", again(2) == stm_viscosity(water, states(2)) .and. again(2) > 0)
  call check("their statuses", states(n)%status == STM_PRESSURE_TOO_LOW)
  do concurrent(i = 1:n)
    again(i) = temperature(p(i), h(i))
  end do
  call check("pure", all(again(:5) == T(:5)))

  status = stm_array(water, STM_PAIR_PH, 0, p, h, codes, values, statuses)
  call check("array", status == STM_PRESSURE_TOO_LOW .and. all(values(:5, 1) == T(:5)))
  call check("second output", all(values(:5, 2) == states(:5)%rho))
  call check("array statuses", all(statuses == states%status))
  wide = 0
  statuses = 7
  status = stm_array(water, STM_PAIR_PH, 0, p(5:1:-2), h(5:1:-2), codes, wide(1:5:2, :), &
                     statuses(2::2))
  call check("sections", status == STM_OK .and. all(wide(1:5:2, 1) == T(5:1:-2)))
  call check("between sections", all(wide(2::2, :) == 0) .and. all(statuses == [7, 0, 7, 0, 7, 0]))
  status = stm_array(water, STM_PAIR_PH, 0, p(:0), h(:0), codes, values(:0, :), statuses(:0))
  call check("empty", status == STM_OK)
  status = stm_array(water, STM_PAIR_PH, 0, p, h(:5), codes, values)
  call check("short input", status == STM_BAD_ARGUMENT)
  status = stm_array(water, STM_PAIR_PH, 0, p, h, codes, values(:, :1))
  call check("too few columns", status == STM_BAD_ARGUMENT)
  status = stm_array(water, STM_PAIR_PH, 0, p, h, codes, values, statuses(:5))
  call check("short statuses", status == STM_BAD_ARGUMENT)
  status = stm_array_strided(water, STM_PAIR_PH, 0, 3_c_size_t, p(3:), 0_c_intptr_t, h, &
                             2_c_intptr_t, codes(:1), [c_loc(column)])
  call check("strided", status == STM_OK .and. all(column(:3) == stm_T_ph(water, p(3), h(1::2))))

  call check("message", stm_status_message(STM_OK) // "|" == "ok|")
  call check("version", stm_version() == STM_HEADER_VERSION)
  call check("version number", stm_version_number() == STM_HEADER_VERSION_NUMBER)
  short = "rho"
  call check("padded name", stm_property_code(short) == STM_PROP_RHO)
  status = stm_describe(water, STM_PAIR_PH, p(n), h(n), states(n)%status, text)
  call check("describe", index(text, "below the range") > 0 .and. index(text, achar(0)) == 0)
  status = stm_describe(water, STM_PAIR_PH, p(n), h(n), states(n)%status, short)
  call check("describe, cut", short == "p = -1 Pa")

  status = stm_saturation_p(water, 1e5_dp, line)
  call check("saturation", abs(line%vapour%T - 372.755919_dp) < 5e-7_dp .and. line%vapour%x == 1)
  status = stm_get_range(water, limits)
  call check("range", limits%p_max == 1e8_dp)
  status = stm_state_ph(c_null_ptr, p(1), h(1), state)
  call check("null medium", status == STM_NULL_POINTER .and. ieee_is_nan(state%T))

  wrong = 0
  !$omp parallel do num_threads(4) reduction(+:wrong)
  do i = 1, 20000
    if (stm_T_ph(water, p(mod(i, 5) + 1), h(mod(i, 5) + 1)) /= T(mod(i, 5) + 1)) wrong = wrong + 1
    if (len(stm_status_message(-mod(i, 2))) /= merge(2, 15, mod(i, 2) == 0)) wrong = wrong + 1
  end do
  call check("threads", wrong == 0)
  print '(a)', "done"

contains

  pure real(dp) function temperature(p, h)
    real(dp), intent(in) :: p, h
    type(stm_state) :: solved
    call stm_solve(stm_builtin(STM_IF97, 0), STM_PAIR_PH, p, h, 0, solved)
    temperature = solved%T
  end function temperature

  pure function temperatures(fluid, p, h)
    type(c_ptr), intent(in) :: fluid
    real(dp), intent(in) :: p(:), h(:)
    real(dp) :: temperatures(size(p))
    temperatures = stm_T_ph(fluid, p, h)
  end function temperatures

  subroutine check(name, passed)
    character(len=*), intent(in) :: name
    logical, intent(in) :: passed
    if (.not. passed) print '(a)', name
  end subroutine check

end program habits
