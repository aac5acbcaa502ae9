within SteamMedium;
package Internal "The calls to C, and the enumerators of steammedium.h"
  extends Modelica.Icons.InternalPackage;

$codes

  pure function value "One property of the state at a pair of inputs"
    input Integer formulation;
    input Integer flags;
    input Integer pair;
    input Real a;
    input Real b;
    input Integer phase;
    input Integer code;
    output Real result;
  external "C" result = stm_modelica_value(formulation, flags, pair, a, b, phase, code)
    annotation (Include="#include \"steammedium_modelica.h\"", Library="steammedium");
  end value;

  pure function slope "The derivative of one property by another, with a third held"
    input Integer formulation;
    input Integer flags;
    input Integer pair;
    input Real a;
    input Real b;
    input Integer phase;
    input Integer of;
    input Integer by;
    input Integer held;
    output Real result;
  external "C" result = stm_modelica_slope(formulation, flags, pair, a, b, phase, of, by, held)
    annotation (Include="#include \"steammedium_modelica.h\"", Library="steammedium");
  end slope;
end Internal;
