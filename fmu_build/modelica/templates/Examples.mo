within SteamMedium;
package Examples "Small models that use the medium"
  extends Modelica.Icons.ExamplesPackage;

  model HeatedVessel "Wet steam in a shut vessel is heated until it is dry"
    extends Modelica.Icons.Example;
    replaceable package Medium = SteamMedium.WaterIF97;
    parameter Modelica.Units.SI.Volume V=1 "volume";
    parameter Modelica.Units.SI.HeatFlowRate Q_flow=2e3 "heat that enters";
    Medium.BaseProperties medium(
      preferredMediumStates=true, p(start=1e5, fixed=true), h(start=1.5e6, fixed=true));
    Modelica.Units.SI.Mass m "mass inside";
    Modelica.Units.SI.Energy U "internal energy inside";
  equation
    m = V*medium.d;
    U = m*medium.u;
    der(m) = 0;
    der(U) = Q_flow;
    annotation (experiment(StopTime=1000));
  end HeatedVessel;

  model TurbineStage "An expansion to a falling back pressure"
    extends Modelica.Icons.Example;
    replaceable package Medium = SteamMedium.WaterIF97;
    parameter Real efficiency=0.85 "isentropic efficiency";
    Medium.AbsolutePressure p_out=7e5 - 6.92e5*time "back pressure";
    Medium.ThermodynamicState inlet=Medium.setState_pT(8e6, 753.15);
    Medium.SpecificEnthalpy h_out "outlet enthalpy";
    Medium.MassFraction x_out "outlet vapour fraction";
  equation
    h_out = inlet.h - efficiency*(inlet.h - Medium.isentropicEnthalpy(p_out, inlet));
    x_out = Medium.vapourQuality(Medium.setState_ph(p_out, h_out));
    annotation (experiment(StopTime=1));
  end TurbineStage;
end Examples;
