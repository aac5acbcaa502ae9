within SteamMedium;
partial package PartialWater "Water and steam, with the formulation left open"
  extends Modelica.Media.Interfaces.PartialTwoPhaseMedium(
    substanceNames={"water"},
    singleState=false,
    ThermoStates=Modelica.Media.Interfaces.Choices.IndependentVariables.ph,
    SpecificEnthalpy(start=1.0e5, nominal=1.0e6),
    Density(start=1000, nominal=100),
    AbsolutePressure(start=1.0e6, nominal=1.0e6, max=1.0e9),
    Temperature(start=300, nominal=500),
    fluidConstants={Modelica.Media.Interfaces.Types.TwoPhase.FluidConstants(
      iupacName="oxidane",
      casRegistryNumber="7732-18-5",
      chemicalFormula="H2O",
      structureFormula="H2O",
      molarMass=$molar_mass,
      criticalTemperature=$Tc,
      criticalPressure=$pc,
      criticalMolarVolume=$molar_mass/$rhoc,
      acentricFactor=0.3443,
      triplePointTemperature=$Tt,
      triplePointPressure=$pt,
      meltingPoint=273.15,
      normalBoilingPoint=373.124,
      dipoleMoment=1.855,
      hasCriticalData=true,
      hasFundamentalEquation=true)});

  constant Integer formulation "Internal.IF97 or Internal.IAPWS95";
  constant Boolean refine=true "= false to use IF97's backward equations, which are less exact";
  constant Boolean extrapolate=false "= true to continue beyond the range, with no error";
  final constant Integer flags=(if refine then Internal.REFINE else 0)
    + (if extrapolate then Internal.EXTRAPOLATE else 0);

  redeclare record extends ThermodynamicState "Pressure and enthalpy, and what follows from them"
    AbsolutePressure p "pressure";
    SpecificEnthalpy h "specific enthalpy";
    Density d "density";
    Temperature T "temperature";
  end ThermodynamicState;

  redeclare replaceable model extends BaseProperties(
    p(stateSelect=if preferredMediumStates then StateSelect.prefer else StateSelect.default),
    h(stateSelect=if preferredMediumStates then StateSelect.prefer else StateSelect.default))
    FixedPhase phase(start=1, fixed=false) "1 for one phase, 2 for two, 0 if not tracked";
  equation
    sat.psat = max(p, fluidConstants[1].triplePointPressure);
    sat.Tsat = saturationTemperature(sat.psat);
    if onePhase then
      phase = 1;
    elseif smoothModel then
      phase = 0;
    else
      phase = if h > bubbleEnthalpy(sat) and h < dewEnthalpy(sat) then 2 else 1;
    end if;
    d = density_ph(p, h, phase);
    T = temperature_ph(p, h, phase);
    u = h - p/d;
    MM = fluidConstants[1].molarMass;
    R_s = Modelica.Constants.R/MM;
    state.p = p;
    state.h = h;
    state.d = d;
    state.T = T;
    state.phase = phase;
  end BaseProperties;

  redeclare function extends setState_phX
  algorithm
    state := ThermodynamicState(phase=phase, p=p, h=h,
      d=density_ph(p, h, phase), T=temperature_ph(p, h, phase));
    annotation (Inline=true);
  end setState_phX;

  redeclare function extends setState_psX
  algorithm
    state := ThermodynamicState(phase=phase, p=p, h=specificEnthalpy_ps(p, s, phase),
      d=density_ps(p, s, phase), T=temperature_ps(p, s, phase));
    annotation (Inline=true);
  end setState_psX;

  redeclare function extends setState_pTX
  algorithm
    state := ThermodynamicState(phase=1, p=p, h=specificEnthalpy_pT(p, T, phase),
      d=density_pT(p, T, phase), T=T);
    annotation (Inline=true);
  end setState_pTX;

  redeclare function extends setState_dTX
  algorithm
    state := ThermodynamicState(phase=phase, p=pressure_dT(d, T, phase),
      h=specificEnthalpy_dT(d, T, phase), d=d, T=T);
    annotation (Inline=true);
  end setState_dTX;

  redeclare function extends setBubbleState
  algorithm
    state := ThermodynamicState(phase=phase, p=sat.psat, h=bubbleEnthalpy(sat),
      d=bubbleDensity(sat), T=sat.Tsat);
    annotation (Inline=true);
  end setBubbleState;

  redeclare function extends setDewState
  algorithm
    state := ThermodynamicState(phase=phase, p=sat.psat, h=dewEnthalpy(sat),
      d=dewDensity(sat), T=sat.Tsat);
    annotation (Inline=true);
  end setDewState;

  redeclare function extends setSmoothState
  algorithm
    state := setState_phX(Modelica.Media.Common.smoothStep(x, state_a.p, state_b.p, x_small),
      Modelica.Media.Common.smoothStep(x, state_a.h, state_b.h, x_small), reference_X, 0);
    annotation (Inline=true);
  end setSmoothState;

  redeclare function vapourQuality "Return the vapour mass fraction"
    input ThermodynamicState state "thermodynamic state";
    output MassFraction x "0 for liquid, 1 for vapour";
  algorithm
    x := vapourQuality_ph(state.p, state.h, state.phase);
    annotation (Inline=true);
  end vapourQuality;

$functions
end PartialWater;
