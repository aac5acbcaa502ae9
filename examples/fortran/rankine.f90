! A Rankine cycle with one open feedwater heater. Its inputs are those of Example 8.5 in Moran et
! al., Fundamentals of Engineering Thermodynamics.
!
!   gfortran $(steam-medium config --fortran) rankine.f90 $(steam-medium config --libs) -o rankine
program rankine
  use, intrinsic :: iso_fortran_env, only: error_unit, dp => real64
  use steammedium
  implicit none
  real(dp), parameter :: p_boiler = 8e6_dp, T_boiler = 753.15_dp
  real(dp), parameter :: p_heater = 7e5_dp, p_condenser = 8e3_dp
  real(dp), parameter :: turbine_efficiency = 0.85_dp, net_power = 100e6_dp
  type(c_ptr) :: water
  type(stm_state) :: live, extraction, exhaust, condensate, pumped, heated, feed
  real(dp) :: y, turbine_work, pump_work, net_work

  water = stm_builtin(STM_IF97, STM_REFINE)
  live = solve(STM_PAIR_PT, p_boiler, T_boiler)
  extraction = turbine(live, p_heater, turbine_efficiency)
  exhaust = turbine(extraction, p_condenser, turbine_efficiency)
  condensate = solve(STM_PAIR_PX, p_condenser, 0.0_dp)
  pumped = solve(STM_PAIR_PS, p_heater, condensate%s)
  heated = solve(STM_PAIR_PX, p_heater, 0.0_dp)
  feed = solve(STM_PAIR_PS, p_boiler, heated%s)

  ! Per kilogram of live steam. The heater's energy balance gives the extracted fraction.
  y = (heated%h - pumped%h) / (extraction%h - pumped%h)
  turbine_work = (live%h - extraction%h) + (1 - y) * (extraction%h - exhaust%h)
  pump_work = (feed%h - heated%h) + (1 - y) * (pumped%h - condensate%h)
  net_work = turbine_work - pump_work

  print '(a)', "state           p [bar]    T [C]  h [kJ/kg]   s [kJ/kg/K]       x"
  call show("live steam", live)
  call show("extraction", extraction)
  call show("exhaust", exhaust)
  call show("condensate", condensate)
  call show("after pump 1", pumped)
  call show("after heater", heated)
  call show("after pump 2", feed)
  print '(a, f12.6)', "extracted fraction ", y
  print '(a, f12.4)', "efficiency [%]     ", 100 * net_work / (live%h - feed%h)
  print '(a, f12.2)', "steam flow [kg/h]  ", 3600 * net_power / net_work

contains

  type(stm_state) function solve(pair, a, b) result(state)
    integer, intent(in) :: pair
    real(dp), intent(in) :: a, b
    character(len=STM_TEXT_SIZE) :: why
    if (stm_state_from(water, pair, a, b, 0, state) >= 0) return
    if (stm_describe(water, pair, a, b, state%status, why) == STM_OK) then
      write (error_unit, '(a)') trim(why)
    end if
    error stop 1
  end function solve

  type(stm_state) function turbine(inlet, p, efficiency) result(outlet)
    type(stm_state), intent(in) :: inlet
    real(dp), intent(in) :: p, efficiency
    real(dp) :: ideal_drop
    ideal_drop = inlet%h - stm_h_ps(water, p, inlet%s)
    outlet = solve(STM_PAIR_PH, p, inlet%h - efficiency * ideal_drop)
  end function turbine

  subroutine show(name, st)
    character(len=*), intent(in) :: name
    type(stm_state), intent(in) :: st
    print '(a, t15, f9.3, f9.2, f11.2, f14.4, f8.4)', &
      name, st%p / 1e5_dp, st%T - 273.15_dp, st%h / 1e3_dp, st%s / 1e3_dp, st%x
  end subroutine show

end program rankine
