within ;
package SteamMedium "Water and steam from the Steam Medium library"
  extends Modelica.Icons.Package;
  annotation (
    version="$version",
    uses(Modelica(version="4.1.0")),
    Documentation(info="<html>
<p>Use <code>WaterIF97</code> or <code>WaterIAPWS95</code> wherever a
<code>Modelica.Media.Interfaces.PartialTwoPhaseMedium</code> is wanted.
The independent variables are pressure and enthalpy.</p>
</html>"));
end SteamMedium;
